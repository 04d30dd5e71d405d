import { readFile } from "node:fs/promises";
import { z } from "zod/v3";
import type { Access } from "../access.js";
import { endpoint, type Endpoints } from "../api/endpoint.js";
import { ApiError } from "../api/error.js";
import { ADD_ON_FILE } from "../pairing.js";
import type { Device, DeviceRoutes } from "./types.js";

export interface Address {
  readonly port: number | null;
  readonly publicOrigin: string | null;
}

function devicesOf({ browsers, pairing }: Access, token: string): Device[] {
  const own = browsers.idOf(token);
  return [
    ...pairing.clients().map(({ id, name, lastUsedAt }): Device => {
      return { kind: "add-on", id, name, lastUsedAt: lastUsedAt.toISOString(), isThisOne: false };
    }),
    ...browsers.list().map(({ id, name, usedAt }): Device => {
      return { kind: "browser", id, name, lastUsedAt: new Date(usedAt).toISOString(), isThisOne: id === own };
    }),
  ];
}

export function deviceEndpoints(access: Access, address: Address): Endpoints<DeviceRoutes> {
  const { browsers, pairing, requests } = access;
  return {
    "GET /page/devices": (_, token) => ({
      devices: devicesOf(access, token),
      publicOrigin: address.publicOrigin,
    }),
    "POST /page/devices/remove": endpoint(
      z.object({ kind: z.enum(["browser", "add-on"]), id: z.number().int() }),
      ({ kind, id }) => {
        if (kind === "browser") browsers.signOut(id);
        else pairing.revoke(id);
        return {};
      },
    ),
    "POST /page/devices/link": () => ({
      url: browsers.newLink(address.publicOrigin ?? `http://127.0.0.1:${address.port}`).url,
    }),
    "POST /page/devices/code": () => ({ code: pairing.newCode().code }),
    "GET /page/devices/add-on": async () => ({ base64: await readFile(ADD_ON_FILE, "base64") }),
    "GET /page/pair-requests": () => ({ requests: requests.waiting() }),
    "POST /page/pair-requests/answer": endpoint(
      z.object({ id: z.string().max(100), allow: z.boolean() }),
      ({ id, allow }) => {
        if (requests.answer(id, allow)) return {};
        throw new ApiError("not-found", "That request has ended. Ask again from the add-on.");
      },
    ),
  };
}

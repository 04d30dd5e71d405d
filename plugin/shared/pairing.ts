import type { PairingAnswer, RequestOf, ResponseOf, Route } from "../../src/daemon/api/types.js";
import { problemOf, send } from "../../web/client.js";
import { call, fetchStatus, originAt } from "./api.js";
import { store } from "./storage.js";

const CLIENT = "Thunderbird";
const TIMEOUT_MS = 10_000;

/** An older daemon pairs only by code. */
export type Found = "nothing" | "older" | "current";

function callUnpaired<R extends Route>(
  port: number,
  route: R,
  request: RequestOf<R>,
): Promise<ResponseOf<R>> {
  return send({ origin: originAt(port), timeoutMs: TIMEOUT_MS }, route, request);
}

export function lookAt(port: number): Promise<Found> {
  return callUnpaired(port, "GET /hello", {}).then(
    ({ product }) => (product === "spambroom" ? "current" : "nothing"),
    // An older daemon wants a token for every route that it does not know.
    (error: unknown) => (problemOf(error) === "unpaired" ? "older" : "nothing"),
  );
}

async function keep(port: number, token: string): Promise<void> {
  await store({ pairing: { port, token } });
  await fetchStatus();
}

export async function pairByCode(port: number, code: string): Promise<void> {
  await keep(port, (await callUnpaired(port, "POST /pair", { code, client: CLIENT })).token);
}

export function askToPair(port: number): Promise<ResponseOf<"POST /pair/request">> {
  return callUnpaired(port, "POST /pair/request", { client: CLIENT });
}

/** Pairs, if the user has allowed it on the daemon's page. */
export async function collectAnswer(port: number, secret: string): Promise<PairingAnswer["state"]> {
  const answer = await callUnpaired(port, "POST /pair/poll", { secret });
  if (answer.state === "allowed") await keep(port, answer.token);
  return answer.state;
}

export async function unpair(): Promise<void> {
  await call("POST /unpair", {});
  await store({ pairing: null });
}

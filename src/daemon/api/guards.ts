import type { IncomingMessage } from "node:http";
import { ApiError } from "./error.js";

const ADD_ON_ORIGIN = /^moz-extension:\/\/[\w-]+$/;

/** Keeps web pages out, which can send requests to loopback like any local program. */
export function refuseWebPages({ headers, socket }: IncomingMessage): void {
  // A page whose own name resolves to 127.0.0.1 (DNS rebinding) still sends that name as Host.
  const ownHosts = [`127.0.0.1:${socket.localPort}`, `localhost:${socket.localPort}`];
  if (!ownHosts.includes(headers.host?.toLowerCase() ?? "")) {
    throw new ApiError("forbidden", `The Host header must be ${ownHosts[0]}.`);
  }
  if (headers.origin !== undefined && !ADD_ON_ORIGIN.test(headers.origin)) {
    throw new ApiError("forbidden", "Web pages may not use this API.");
  }
}

export function bearerToken({ headers }: IncomingMessage): string {
  return /^Bearer +(\S+)$/i.exec(headers.authorization ?? "")?.[1] ?? "";
}

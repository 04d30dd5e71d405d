import type { IncomingMessage } from "node:http";
import { isLoopback } from "../../imap/loopback.js";
import { ApiError } from "./error.js";

const ADD_ON_ORIGIN = /^moz-extension:\/\/[\w-]+$/;

/** On every answer: no other site may frame or embed it, and the page can load nothing from elsewhere. */
export const GUARD_HEADERS = {
  "content-security-policy":
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'",
  "x-frame-options": "DENY",
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-resource-policy": "same-origin",
  "referrer-policy": "same-origin",
  "x-content-type-options": "nosniff",
  "cache-control": "no-store",
};

/** Where the page is under this name. Passwords are typed into it, so beyond loopback that takes TLS. */
export function originOf(host: string): string {
  return isLoopback(host.replace(/:\d+$/, "")) ? `http://${host}` : new URL(`https://${host}`).origin;
}

/** Keeps other sites out, which can send requests to loopback like any local program. */
export function refuseOtherSites({ headers, socket }: IncomingMessage, allowedHosts: string[]): void {
  // A page whose own name resolves to 127.0.0.1 (DNS rebinding) still sends that name as Host.
  const hosts = [`127.0.0.1:${socket.localPort}`, `localhost:${socket.localPort}`, ...allowedHosts];
  const host = hosts.find((each) => withoutUsualPort(each) === withoutUsualPort(headers.host ?? ""));
  if (host === undefined) {
    throw new ApiError(
      "forbidden",
      `The Host header must be ${hosts[0]}, or a name in the setting api.hosts.`,
    );
  }
  const { origin } = headers;
  if (origin === undefined || origin === originOf(host) || ADD_ON_ORIGIN.test(origin)) return;
  throw new ApiError(
    "forbidden",
    origin === `http://${host}`
      ? "Beyond this computer, the page works only over HTTPS. Put a TLS proxy in front of it."
      : "Web pages may not use this API.",
  );
}

function withoutUsualPort(host: string): string {
  return host.toLowerCase().replace(/:443$/, "");
}

export function bearerToken({ headers }: IncomingMessage): string {
  return /^Bearer +(\S+)$/i.exec(headers.authorization ?? "")?.[1] ?? "";
}

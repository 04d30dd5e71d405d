import { API_PREFIX } from "../src/daemon/api/types.js";
import type { ErrorBody, ErrorCode } from "../src/daemon/api/types.js";

/** A correction may have to wait for the mail server. */
const TIMEOUT_MS = 30_000;

export class ApiError extends Error {
  constructor(
    readonly code: ErrorCode | "stopped" | "unpaired",
    message: string,
  ) {
    super(message);
  }
}

export type Problem = "stopped" | "unpaired" | "other";

export function problemOf(error: unknown): Problem {
  if (!(error instanceof ApiError)) return "other";
  if (error.code === "unpaired" || error.code === "unauthorized") return "unpaired";
  return error.code === "stopped" ? "stopped" : "other";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export interface Daemon {
  /** Such as `http://127.0.0.1:41783`. */
  origin: string;
  token?: string;
  timeoutMs?: number;
}

/** One request to the daemon. `route` is "METHOD path". */
export async function send<Answer>(daemon: Daemon, route: string, request: object): Promise<Answer> {
  const { origin, token, timeoutMs = TIMEOUT_MS } = daemon;
  const [method, path] = route.split(" ");
  const url = new URL(`${API_PREFIX}${path}`, origin);
  const headers = new Headers(token ? { Authorization: `Bearer ${token}` } : {});
  if (method === "POST") headers.set("Content-Type", "application/json");
  else {
    for (const [name, value] of Object.entries(request))
      if (value !== undefined) url.searchParams.set(name, String(value));
  }

  const response = await fetch(url, {
    method,
    headers,
    body: method === "POST" ? JSON.stringify(request) : null,
    cache: "no-store",
    // A proxy in front of a home server may ask for a password of its own.
    credentials: "same-origin",
    redirect: "error",
    signal: AbortSignal.timeout(timeoutMs),
  }).catch(() => null);
  const body: unknown = await response?.json().catch(() => null);
  if (response?.ok && body) return body as Answer;
  const error = (body as Partial<ErrorBody> | null | undefined)?.error;
  // Another program on the port is as good as no daemon.
  if (!error?.code) throw new ApiError("stopped", `Spambroom does not answer at ${url.host}.`);
  throw new ApiError(error.code, error.message);
}

// The token is in local storage, not in a cookie: a cookie goes to every port of 127.0.0.1, and with requests that
// other sites make.

import type { Routes } from "../../src/daemon/api/types.js";
import type { PageRoutes } from "../../src/daemon/page/types.js";
import { ApiError, messageOf, send } from "../client.js";

const STORAGE_KEY = "token";
/** Signing in to a mail server that does not answer takes a minute. */
const TIMEOUT_MS = 150_000;

type AllRoutes = Routes & PageRoutes;

/** For a browser that stores nothing. */
let unstored: string | undefined;

function token(): string | undefined {
  try {
    return unstored ?? localStorage.getItem(STORAGE_KEY) ?? undefined;
  } catch {
    return undefined;
  }
}

export function call<R extends keyof AllRoutes>(
  route: R,
  request: AllRoutes[R]["request"],
): Promise<AllRoutes[R]["response"]> {
  if (!token()) return Promise.reject(new ApiError("unpaired", "This browser is not signed in."));
  const timeoutMs = route.includes(" /page/") ? TIMEOUT_MS : undefined;
  return send({ origin: location.origin, token: token(), timeoutMs }, route, request);
}

/** Good enough to tell the user's devices apart. The order matters, as each claims to be those after it. */
function browserName(): string {
  const first = (names: Record<string, string>): string | undefined =>
    Object.entries(names).find(([sign]) => navigator.userAgent.includes(sign))?.[1];
  const browser = first({
    Edg: "Edge",
    Firefox: "Firefox",
    FxiOS: "Firefox",
    CriOS: "Chrome",
    Chrom: "Chrome",
    Safari: "Safari",
  });
  const system = first({
    iPhone: "iPhone",
    iPad: "iPad",
    Android: "Android",
    Windows: "Windows",
    Mac: "Mac",
    Linux: "Linux",
  });
  return [browser ?? "A browser", system].filter(Boolean).join(" on ");
}

/** Signs in if the address holds a link's key, and takes the key out of it. Gives what went wrong, if anything. */
export async function signInByLink(): Promise<string | undefined> {
  const key = /^#key=([\w-]*)/.exec(location.hash)?.[1];
  if (key === undefined) return undefined;
  history.replaceState(null, "", location.pathname);
  let given: string;
  try {
    const daemon = { origin: location.origin, token: token() };
    given = (await send<{ token: string }>(daemon, "POST /page/sign-in", { key, browser: browserName() }))
      .token;
  } catch (error) {
    return messageOf(error);
  }
  try {
    localStorage.setItem(STORAGE_KEY, given);
  } catch {
    unstored = given;
  }
  return undefined;
}

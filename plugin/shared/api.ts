import type { AccountStatus, RequestOf, ResponseOf, Route, Status } from "../../src/daemon/api/types.js";
import { ApiError, send } from "../../web/client.js";
import { store, stored } from "./storage.js";
import { text } from "./strings.js";

/** A batch that is given up on is moved by Thunderbird, which must not happen while the daemon still moves it. */
const BATCH_TIMEOUT_MS = 180_000;

/** For what an older daemon leaves out. */
const ACCOUNT_DEFAULTS: Partial<AccountStatus> = {
  folders: { junk: null, swept: [] },
  training: null,
  record: null,
  advice: [],
};

export function originAt(port: number): string {
  return `http://127.0.0.1:${port}`;
}

export async function call<R extends Route>(route: R, request: RequestOf<R>): Promise<ResponseOf<R>> {
  const { pairing } = await stored();
  if (!pairing) throw new ApiError("unpaired", text("unpairedTitle"));
  const timeoutMs = route.endsWith("/batch") ? BATCH_TIMEOUT_MS : undefined;
  return send({ origin: originAt(pairing.port), token: pairing.token, timeoutMs }, route, request);
}

/** The daemon is older than the route. */
export function isUnknownRoute(error: unknown): boolean {
  return error instanceof ApiError && error.code === "not-found" && error.message.includes("no such route");
}

/** Also remembers the daemon's accounts, so that corrections find theirs while it is stopped. */
export async function fetchStatus(): Promise<Status> {
  const status = await call("GET /status", {});
  const accounts = status.accounts.map((account) => ({ ...ACCOUNT_DEFAULTS, ...account }));
  const knownAccounts = accounts.map(({ name, user, address, folders }) => ({
    name,
    user,
    address,
    junk: folders.junk,
  }));
  if (JSON.stringify(knownAccounts) !== JSON.stringify((await stored()).knownAccounts)) {
    await store({ knownAccounts });
  }
  return { ...status, accounts };
}

/** The daemon runs, and has no filter to judge with. */
export async function hasNoAccount(): Promise<boolean> {
  return (await stored()).knownAccounts.length === 0 && (await fetchStatus()).accounts.length === 0;
}

/** Shows the daemon's own page in the default browser. Only there can accounts be managed. */
export async function openDaemonPage(path: string, port?: number): Promise<void> {
  port ??= (await stored()).pairing?.port;
  if (port) await messenger.windows.openDefaultBrowser(`${originAt(port)}/#/${path}`);
}

import type { RequestOf, ResponseOf, Route } from "../../src/daemon/api/types.js";
import { ApiError, messageOf } from "../../web/client.js";
import { store, stored } from "../shared/storage.js";
import { text } from "../shared/strings.js";
import { callAnyVersion } from "./batches.js";
import { takingTurns } from "./in-turn.js";
import { notify } from "./notify.js";

/** A request that the daemon keeps failing on must not hold up the others for ever. */
const MAX_FAILURES = 20;

interface Waiting {
  route: Route;
  request: RequestOf<Route>;
  failures: number;
}

const inTurn = takingTurns();

function isRefusal(error: unknown): boolean {
  return error instanceof ApiError && ["invalid", "not-found", "too-large"].includes(error.code);
}

async function add(waiting: Waiting): Promise<string> {
  const key = `request:${crypto.randomUUID()}`;
  await store({ [key]: waiting, outbox: [...(await stored()).outbox, key] });
  return key;
}

async function remove(key: string): Promise<void> {
  await store({ outbox: (await stored()).outbox.filter((other) => other !== key) });
  await messenger.storage.local.remove(key);
}

/** Whether the request is done with. */
async function retry(key: string): Promise<boolean> {
  const { [key]: waiting } = await messenger.storage.local.get({ [key]: null as Waiting | null });
  if (!waiting) return true;
  try {
    await callAnyVersion(waiting.route, waiting.request);
    return true;
  } catch (error) {
    const failed = error instanceof ApiError && error.code === "failed";
    if (failed) await messenger.storage.local.set({ [key]: { ...waiting, failures: ++waiting.failures } });
    if (!isRefusal(error) && waiting.failures < MAX_FAILURES) return false;
    await notify(key, text("queuedRefused", messageOf(error)));
    return true;
  }
}

/** In order, since a later verdict or an undo overrides what came before it. */
async function deliver(keys: string[]): Promise<boolean> {
  for (const key of keys) {
    if (!(await retry(key))) return false;
    await remove(key);
  }
  return true;
}

export function deliverWaiting(): Promise<boolean> {
  return inTurn(async () => deliver((await stored()).outbox));
}

/**
 * Sends a request, having first stored it in case that fails. Gives `null` if it has to wait;
 * `later` is then what the daemon will get.
 */
export function sendOrQueue<R extends Route>(
  route: R,
  request: RequestOf<R>,
  later = request,
): Promise<ResponseOf<R> | null> {
  return inTurn(async () => {
    const { pairing, outbox: earlier } = await stored();
    if (!pairing) throw new ApiError("unpaired", text("unpairedTitle"));
    const key = await add({ route, request: later, failures: 0 });
    if (!(await deliver(earlier))) return null;
    try {
      const response = await callAnyVersion(route, request);
      await remove(key);
      return response;
    } catch (error) {
      if (!isRefusal(error)) return null;
      await remove(key);
      throw error;
    }
  });
}

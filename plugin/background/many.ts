// A correction of many messages has a window of its own, which asks first and then shows the progress.

import type { Label } from "../../src/daemon/api/types.js";
import type { Outcome } from "../shared/outcome.js";
import type { ManyMessages } from "../shared/tasks.js";
import { correct } from "./corrections.js";

export const MANY = 10;

const running = new Map<string, { done: number; stop: AbortController }>();

export async function confirmMany(messages: MessageHeader[], label: Label): Promise<void> {
  const key = crypto.randomUUID();
  // Thunderbird may suspend this script while the user thinks.
  await messenger.storage.session.set({ [key]: { label, messages } satisfies ManyMessages });
  await messenger.windows.create({
    url: `many.html#${key}`,
    type: "popup",
    width: 480,
    height: 240,
    allowScriptsToClose: true,
  });
}

export async function correctMany(key: string, { messages, label }: ManyMessages): Promise<Outcome> {
  const run = { done: 0, stop: new AbortController() };
  running.set(key, run);
  try {
    return await correct(messages, label, {
      signal: run.stop.signal,
      onProgress: (done) => (run.done = done),
    });
  } finally {
    running.delete(key);
  }
}

export async function progressOfMany(key: string): Promise<number | null> {
  return running.get(key)?.done ?? null;
}

export async function cancelMany(key: string): Promise<void> {
  running.get(key)?.stop.abort();
}

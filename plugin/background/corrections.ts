import type { Label } from "../../src/daemon/api/types.js";
import type { Outcome } from "../shared/outcome.js";
import { store, stored } from "../shared/storage.js";
import { text } from "../shared/strings.js";
import { BATCH_MESSAGES } from "./batches.js";
import { refreshButtons } from "./button.js";
import { BatchedCorrection, type CorrectionOptions } from "./batched-correction.js";
import { takingTurns } from "./in-turn.js";
import { moveBack } from "./local-move.js";
import { sendOrQueue } from "./outbox.js";
import { deselect } from "./selection.js";

const inTurn = takingTurns();

export function correct(
  messages: MessageHeader[],
  label: Label,
  options: CorrectionOptions = {},
): Promise<Outcome> {
  const correction = new BatchedCorrection(label, options);
  return inTurn(async () => {
    // After a single message the next is shown, as after Thunderbird's own Delete.
    if (messages.length > 1 && options.move !== false) {
      const ids = new Set(messages.map(({ id }) => id));
      await deselect(({ id }) => ids.has(id));
    }
    await correction.apply(messages);
    const { entries, outcome } = correction;
    const subject = messages[0]?.subject ?? "";
    if (entries.length) await store({ lastCorrection: { label, subject, messages: entries } });
    void refreshButtons();
    return outcome;
  });
}

export function undoLastCorrection(): Promise<void> {
  return inTurn(async () => {
    const entries = (await stored()).lastCorrection?.messages;
    if (!entries) throw new Error(text("nothingToUndo"));
    if (entries.length > 1) {
      const messageIds = new Set(entries.map(({ headerMessageId }) => headerMessageId));
      await deselect(({ headerMessageId }) => messageIds.has(headerMessageId));
    }
    const failures: unknown[] = [];
    const fail = (error: unknown): void => void failures.push(error);
    for (const account of new Set(entries.map((entry) => entry.account))) {
      const ids = entries.filter((entry) => entry.account === account).map(({ id }) => id);
      while (ids.length) {
        const request = { account, ids: ids.splice(0, BATCH_MESSAGES) };
        await sendOrQueue("POST /corrections/undo/batch", request).catch(fail);
      }
    }
    await moveBack(entries.flatMap(({ localMove }) => localMove ?? [])).catch(fail);
    await store({ lastCorrection: null });
    void refreshButtons();
    if (failures.length) throw failures[0];
  });
}

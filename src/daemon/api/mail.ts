import { messageOf } from "../../errors.js";
import { AuthError, ConnectionError, ThrottleError, TlsError } from "../../imap/errors.js";
import { whyNotMail } from "../../message/files/recognize.js";
import type { HistoryEntry } from "../../store/ledger/history.js";
import type { Account } from "../../sweep/account.js";
import { type Assessment as Assessed, assess } from "../../sweep/assess.js";
import { correct, type Delivery, reverseCorrection } from "../../sweep/corrections/correct.js";
import { currentVerdict, isTagStale } from "../../sweep/current-verdict.js";
import { SignInHeldError } from "../../sweep/session/sign-in.js";
import { undo } from "../../sweep/corrections/undo.js";
import type { Worker } from "../worker.js";
import { ApiError } from "./error.js";
import type { Assessment, Correction, CorrectionResult, Label } from "./types.js";
import { assessmentView } from "./views.js";
import { withoutCommands } from "./wording.js";

const UNREACHABLE = [ConnectionError, TlsError, AuthError, SignInHeldError, ThrottleError];
const UNDO_PATIENCE_MS = 20_000;

export function decodeMail(base64: string): Buffer {
  const raw = Buffer.from(base64, "base64");
  const problem = whyNotMail(raw);
  if (problem) throw new ApiError("invalid", `The message ${problem}`);
  return raw;
}

export function entryOf({ ledger }: Account, id: number): HistoryEntry {
  const entry = ledger.history.get(id);
  if (!entry) throw new ApiError("not-found", `The history has no entry ${id}.`);
  return entry;
}

async function reachingServer<T>(work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    throw UNREACHABLE.some((kind) => error instanceof kind)
      ? new ApiError("unavailable", withoutCommands(messageOf(error)))
      : error;
  }
}

/** A verdict is learned at once. It waits for neither a training nor a server: the next sweep then moves the mail. */
export async function delivering<T extends Pick<Delivery, "pending">>(
  worker: Worker,
  work: (account: Account, options: Parameters<typeof correct>[2]) => Promise<T>,
): Promise<T> {
  const { connection, isTraining } = worker;
  const options = { connection, defer: isTraining || !connection, wait: !isTraining };
  const result = await reachingServer(worker.account.use((account) => work(account, options)));
  if (result.pending) worker.sweepSoon();
  return result;
}

/** The verdict to show. A tag that says otherwise is then brought in line. */
export function shownVerdict(worker: Worker, account: Account, assessed: Assessed): Assessment {
  const current = currentVerdict(account, assessed);
  if (isTagStale(account, current)) worker.tags.ask();
  return assessmentView(account, current);
}

export function assessMessage(worker: Worker, raw: string): Promise<Assessment> {
  const message = decodeMail(raw);
  return worker.account.use(async (account) =>
    shownVerdict(worker, account, await assess(account, message, { wait: !worker.isTraining })),
  );
}

export async function correctMessage(
  worker: Worker,
  { raw, id, label, madeAt, move }: Correction,
): Promise<CorrectionResult> {
  const correction = { message: decodeMail(raw), label, move, at: new Date(madeAt), request: id };
  const { assessment, moved, pending } = await delivering(worker, (account, options) =>
    correct(account, correction, options),
  );
  return { assessment: shownVerdict(worker, worker.account.current, assessment), moved, pending };
}

export async function takeBackCorrection(worker: Worker, id: string): Promise<{ moved: boolean }> {
  const { moved } = await delivering(worker, (account, options) => reverseCorrection(account, id, options));
  return { moved };
}

export async function correctEntry(worker: Worker, id: number, label: Label): Promise<void> {
  entryOf(worker.account.current, id);
  await delivering(worker, (account, options) => correct(account, { message: { id }, label }, options));
}

export async function bringBack(worker: Worker, id: number): Promise<void> {
  if (entryOf(worker.account.current, id).action !== "moved") {
    throw new ApiError("invalid", `Entry ${id} is not a move to Junk.`);
  }
  // The training holds the account's lock, so the message comes back when that ends.
  if (worker.isTraining) return correctEntry(worker, id, "ham");
  const signal = AbortSignal.timeout(UNDO_PATIENCE_MS);
  const options = { ids: [id], connection: worker.connection, signal };
  const undoing = worker.account.use((account) => undo(account, options));
  const { missing, failed, notices } = await reachingServer(undoing).catch((error: unknown) => {
    throw signal.aborted ? new ApiError("unavailable", "The account is busy. Try again in a moment.") : error;
  });
  if (missing.length > 0) throw new ApiError("not-found", "The message is no longer in Junk.");
  if (failed.length > 0)
    throw new ApiError(
      "failed",
      ["The server did not move the message.", ...notices.map(withoutCommands)].join(" "),
    );
}

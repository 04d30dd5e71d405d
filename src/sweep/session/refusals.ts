import { isRefusal } from "../../imap/errors.js";
import { printable } from "../../printable.js";

/** Runs `work` on one folder. If the server refuses that, it gives undefined and a notice, so that the rest goes on. */
export async function unlessRefused<Result>(
  notices: Set<string>,
  path: string,
  work: () => Promise<Result>,
): Promise<Result | undefined> {
  try {
    return await work();
  } catch (error) {
    // Without the Inbox there is no sweep.
    if (!isRefusal(error) || path === "INBOX") throw error;
    notices.add(`"${printable(path)}" was left out, and later sweeps try again. ${error.message}`);
    return undefined;
  }
}

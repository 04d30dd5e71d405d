import { UserError } from "../errors.js";
import type { Progress } from "../progress.js";

const STALL_MINUTES = 15;

/**
 * Runs `work`, and reports again and again for as long as it shows no progress. The server's silence has a time-out
 * of its own; this is for the rest, such as a suspended command that holds the account's lock.
 */
export async function watchForStall<T>(
  onStall: (error: UserError) => void,
  work: (noteProgress: (progress: Progress) => void) => Promise<T>,
): Promise<T> {
  let step: string | undefined;
  let quietMinutes = 0;
  // Counted rather than timed, so that a machine's sleep is no stall.
  const timer = setInterval(() => {
    if (++quietMinutes % STALL_MINUTES !== 0) return;
    onStall(
      new UserError(
        `Sweeping has stood still for ${STALL_MINUTES} minutes${step ? ` at "${step}"` : ""}.\n` +
          "End any other spambroom command that is suspended or stuck, or else restart the daemon.",
      ),
    );
  }, 60_000);
  try {
    return await work((progress) => {
      step = progress.step;
      quietMinutes = 0;
    });
  } finally {
    clearInterval(timer);
  }
}

import { isRefusal } from "./errors.js";
import type { Notification } from "./notifications.js";
import type { Session } from "./session.js";

export interface WaitOptions {
  /** The Inbox, unless named. */
  folder?: string;
  signal?: AbortSignal;
  /** Ask for news this often instead of using IDLE. Unset, only a server without IDLE is asked, once a minute. */
  pollSeconds?: number;
}

const DEFAULT_POLL_SECONDS = 60;

/** Waits in rounds, each one IDLE or one poll. Other commands get their turn between two rounds. */
export async function waitForChange(
  session: Session,
  options: WaitOptions,
): Promise<Notification | "interrupted"> {
  const { folder = "INBOX", signal } = options;
  for (;;) {
    if (signal?.aborted) return "interrupted";
    const notification = session.notifications.take(folder);
    if (notification) return notification;
    await session.exclusively(async () => {
      if (!session.isSelected(folder)) await session.select(folder, true);
      await waitOneRound(session, folder, options);
    });
  }
}

async function waitOneRound(session: Session, folder: string, options: WaitOptions): Promise<void> {
  const { signal, pollSeconds = DEFAULT_POLL_SECONDS } = options;
  const due = (): boolean =>
    session.notifications.has(folder) || session.queued > 0 || signal?.aborted === true;
  if (due()) return;
  const idle =
    options.pollSeconds === undefined && session.transport.offers("IDLE") && !session.refuses.has("IDLE");
  let end = (): void => {};
  const ended = new Promise<void>((resolve) => (end = resolve));
  // Renewing IDLE keeps Yahoo from cutting it at 300 s, and shows whether the server is still there.
  const timer = setTimeout(end, (idle ? session.account.idleSeconds : pollSeconds) * 1000);
  session.notifications.onNotification = session.onQueued = end;
  signal?.addEventListener("abort", end);
  try {
    if (idle) return await session.transport.idle(ended);
    if (session.transport.usable) await ended;
    if (!due()) await session.send({ name: "NOOP", action: "check for new mail" });
  } catch (error) {
    if (!idle || !isRefusal(error)) throw error;
    session.refuses.add("IDLE");
  } finally {
    clearTimeout(timer);
    session.notifications.onNotification = session.onQueued = undefined;
    signal?.removeEventListener("abort", end);
  }
}

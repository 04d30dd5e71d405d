import type { Status } from "../../../src/daemon/api/types.js";
import { element, setText } from "../../dom.js";
import { warning } from "../forms.js";
import type { Steps } from "./steps.js";

/** Shows the first training of an account. Gives the function that keeps it up to date, and goes on at its end. */
export function showTraining(steps: Steps, account: string, notices: string[]): (status: Status) => void {
  const progress = element("progress", { "aria-label": "Learning" });
  const count = element("p", { class: "muted" }, "Starting…");
  const failure = element("p", { class: "notice spam mail lines", role: "alert" });
  const questions = `#/review?${new URLSearchParams({ first: "1", account })}`;
  let hasEnded = false;
  steps.show(
    "Learning from your mail",
    element(
      "p",
      {},
      "Nothing is moved or marked as read. A large mailbox takes some minutes. You can close this page: Spambroom carries on.",
    ),
    progress,
    count,
    failure,
    ...notices.map(warning),
  );
  return ({ accounts }) => {
    const status = accounts.find(({ name }) => name === account);
    if (!status || hasEnded) return;
    const { step = "", done = 0, total = 0 } = status.training?.progress ?? {};
    if (total > 0) progress.value = done / total;
    else progress.removeAttribute("value");
    if (step)
      setText(count, total > 0 ? `${step}: ${done.toLocaleString()} of ${total.toLocaleString()}` : step);
    setText(failure, status.outage?.error ?? "");
    hasEnded = !status.training && status.lastSweepAt !== null;
    if (!hasEnded) return;
    // A notice must not vanish before it is read.
    if (notices.length === 0) return location.replace(questions);
    const { ham, spam } = status.filter;
    steps.show(
      "Your account is set up",
      element(
        "p",
        {},
        `Spambroom has learned from ${ham.toLocaleString()} good messages and ${spam.toLocaleString()} spam, and now watches for new mail.`,
      ),
      ...notices.map(warning),
      element("p", {}, element("a", { href: questions }, "Go on to its questions")),
    );
  };
}

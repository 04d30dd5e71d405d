import type { AccountStatus, Job, Mode, Strictness } from "../../src/daemon/api/types.js";
import { button, draw, dropDown, element, newId, setText } from "../dom.js";
import type { Context } from "../host.js";
import { timeAgo } from "../time.js";
import { counted } from "../words.js";
import { recordView } from "./record.js";
import { isAtWork, junkOf, stateOf } from "./state.js";

const MODES: Record<Mode, string> = { move: "Move it", flag: "Only flag it", watch: "Only watch" };
const STRICTNESSES: Record<Strictness, string> = { careful: "Careful", normal: "Normal", eager: "Eager" };

const STRICTNESS_MEANINGS: Record<Strictness, string> = {
  careful: "Spam from a score of 95 of 100. Good mail is safest, and more spam stays as unsure.",
  normal: "Spam from a score of 90 of 100, which is set so that about 1 good message in 1,000 reaches it.",
  eager: "Spam from a score of 80 of 100. More spam is caught, and more good mail with it.",
};

function modeMeanings(account: AccountStatus): Record<Mode, string> {
  return {
    move: `Spam goes to ${junkOf(account)}. Unsure mail stays, with a tag. Nothing is ever deleted.`,
    flag: "Spam and unsure mail stay where they are, with a tag.",
    watch: "Your mail is not touched. The verdicts show only in History.",
  };
}

export interface AccountCard {
  root: HTMLElement;
  /** In place, so that an open menu stays open. */
  update(status: AccountStatus): void;
}

function describeProgress(progress: Job["progress"]): string {
  if (!progress) return "Working…";
  const { step, done, total } = progress;
  return total ? `${step}: ${done.toLocaleString("en")} of ${total.toLocaleString("en")}` : step;
}

function describeEnd(job: Job | null): string {
  if (job?.state === "failed") return `That failed. ${job.error ?? ""}`;
  if (job?.state === "done") return job.kind === "sweep" ? "The sweep is done." : "The training is done.";
  return "";
}

function setting<Value extends string>(
  name: string,
  label: string,
  options: Record<Value, string>,
  onChange: (value: Value) => Promise<unknown>,
): { root: HTMLElement; show(value: Value, meanings: Record<Value, string>): void } {
  const [id, meaningId] = [newId(), newId()];
  const select = dropDown({ id, name, "aria-describedby": meaningId }, Object.entries(options));
  const meaning = element("p", { id: meaningId, class: "muted mail" });
  let shown: Value | undefined;
  select.addEventListener("change", async () => {
    const chosen = select.value;
    await onChange(chosen as Value);
    // A change that failed must not look as if it held.
    if (select.value === chosen) select.value = shown ?? "";
  });
  return {
    root: element("div", { class: "field" }, element("label", { for: id }, label), select, meaning),
    show(value, meanings) {
      if (value !== shown) select.value = shown = value;
      setText(meaning, meanings[value]);
    },
  };
}

function comparison(): HTMLElement {
  const levels = (["careful", "normal", "eager"] as const).map((level) =>
    element("p", {}, element("strong", {}, `${STRICTNESSES[level]}. `), STRICTNESS_MEANINGS[level]),
  );
  return element(
    "details",
    {},
    element("summary", {}, "What each strictness means"),
    element(
      "div",
      { class: "stack muted" },
      ...levels,
      element("p", {}, "Mail is unsure from a score of 50."),
    ),
  );
}

export function accountCard({ host, act }: Context, account: string): AccountCard {
  const title = element("h3", { class: "mail" });
  const health = element("span");
  const sentence = element("p", { class: "state mail" });
  const facts = element("p", { class: "muted facts" });
  const outageText = element("p", { class: "mail lines" });
  const outageNotice = element(
    "div",
    { class: "notice spam stack" },
    outageText,
    button("Check this account", () => host.manageAccounts(account)),
  );
  const needs = element("p", { class: "notice unsure" });
  const record = element("div", { class: "stack" });
  const tips = element("div", { class: "stack tips" });
  const mode = setting("mode", "What to do with spam", MODES, (value) =>
    act(() => host.call("POST /settings", { account, mode: value })),
  );
  const strictness = setting("strictness", "Strictness", STRICTNESSES, (value) =>
    act(() => host.call("POST /settings", { account, strictness: value })),
  );
  const jobText = element("p", { class: "muted mail", role: "status" });
  const progress = element("progress", { "aria-label": "Progress" });
  let isRunning = false;
  const starter = (kind: Job["kind"], label: string, title: string): HTMLElement =>
    button(label, () => isRunning || act(() => host.call("POST /jobs", { account, kind })), {
      name: kind,
      title,
    });
  const starters = [
    starter("sweep", "Sweep now", "Check for new mail at once"),
    starter("retrain", "Retrain", "Learn from your folders again"),
  ];
  const root = element(
    "section",
    { class: "card stack account", "aria-label": account },
    element("div", {}, element("div", { class: "row wrap heading" }, title, health), sentence, facts),
    outageNotice,
    needs,
    element(
      "div",
      { class: "columns" },
      record,
      element(
        "div",
        { class: "stack" },
        element("div", { class: "settings" }, mode.root, strictness.root),
        comparison(),
      ),
    ),
    tips,
    element("div", { class: "row wrap" }, ...starters, element("div", { class: "job" }, jobText, progress)),
  );

  function showWork(status: AccountStatus): void {
    const { job, training } = status;
    isRunning = isAtWork(status);
    const step = training?.progress ?? job?.progress ?? null;
    for (const each of starters) each.ariaDisabled = String(isRunning);
    // Every step of the count would be read out otherwise.
    jobText.ariaBusy = String(isRunning);
    setText(jobText, isRunning ? describeProgress(step) : describeEnd(job));
    progress.hidden = !isRunning;
    if (step?.total) progress.value = step.done / step.total;
    else progress.removeAttribute("value");
  }

  function update(status: AccountStatus): void {
    const { outage, filter, lastSweepAt, training } = status;
    const state = stateOf(status);
    const address = status.address ?? status.user;
    draw(title, address, () => [
      element("span", {}, address),
      ...(address === account ? [] : [element("span", { class: "muted" }, ` ${account}`)]),
    ]);
    health.className = `health ${state.tone}`;
    setText(health, state.word);
    setText(sentence, state.sentence);
    const swept = lastSweepAt ? `Last sweep ${timeAgo(lastSweepAt)}.` : "Not swept yet.";
    const known = `${counted(filter.ham, "good message")} and ${filter.spam.toLocaleString("en")} spam`;
    setText(facts, `${swept} The filter has learned from ${known}.`);
    outageNotice.hidden = !outage;
    setText(outageText, outage ? `The trouble began ${timeAgo(outage.since)}. ${outage.error}` : "");
    setText(needs, outage || training ? "" : (filter.needs ?? ""));
    draw(record, [status.record, filter.catchRate], () => recordView(status.record, filter.catchRate));
    // The overview has a card of its own for the review.
    const advice = status.advice.filter((tip) => !/\breview\b/i.test(tip));
    draw(tips, advice, () => advice.map((tip) => element("p", { class: "notice" }, tip)));
    mode.show(status.mode, modeMeanings(status));
    strictness.show(status.strictness, STRICTNESS_MEANINGS);
    showWork(status);
  }

  return { root, update };
}

import type { Label } from "../../src/daemon/api/types.js";
import { confirmed } from "../confirm.js";
import { button, element, setText } from "../dom.js";
import type { Context } from "../host.js";
import { counted } from "../words.js";
import type { Item } from "./item.js";

/** A verdict on more messages than this is asked about first. */
const MANY = 20;
/** Messages to a request, so that progress shows and Stop takes effect soon. */
const BATCH = 50;

interface Given {
  items: Item[];
  /** By account, what takes the verdicts back. */
  corrections: { account: string; ids: string[] }[];
  learned: number;
  moved: number;
  pending: boolean;
}

interface Listeners {
  given(items: Item[], label: Label): void;
  /** With the items as they were before. */
  undone(items: Item[]): void;
}

function batchesOf(items: Item[]): Item[][] {
  const batches: Item[][] = [];
  for (const item of items) {
    const fits = (batch: Item[]): boolean =>
      batch.length < BATCH && batch[0]?.account === item.account && batch[0].kind === item.kind;
    const batch = batches.find(fits);
    if (batch) batch.push(item);
    else batches.push([item]);
  }
  return batches;
}

function describe({ learned, moved, pending }: Given, label: Label): string {
  const learning = `Learned ${counted(learned, "message")} as ${label === "spam" ? "spam" : "good"}`;
  const which = moved !== learned ? moved : moved === 1 ? "it" : "them";
  const moving = moved > 0 ? `, and moved ${which}${label === "ham" ? " back" : ""}` : "";
  return `${learning}${moving}.${pending ? " The next sweep does the moving." : ""}`;
}

/** Takes the user's verdicts to the daemon in the order given, says what came of them, and takes them back. */
export class Verdicts {
  readonly root: HTMLElement;
  private readonly outcome = element("p", { class: "grow", role: "status" });
  private readonly undoer = button("Undo", () => this.undo(), { hidden: "" });
  private readonly stopper = button("Stop", () => (this.isStopped = true), { hidden: "" });
  private readonly past: Given[] = [];
  private queue: Promise<unknown> = Promise.resolve();
  private isStopped = false;

  constructor(
    private readonly context: Context,
    private readonly listeners: Listeners,
  ) {
    const closer = button("×", () => this.say(""), { class: "close", "aria-label": "Dismiss" });
    this.root = element("div", { class: "outcome row" }, this.outcome, this.stopper, this.undoer, closer);
  }

  /** Tells whether the user still wants it. */
  async confirm(items: Item[], label: Label): Promise<boolean> {
    const count = items.reduce((sum, { covers }) => sum + covers, 0);
    if (items.length === 1 || count <= MANY) return true;
    const move =
      label === "spam" ? "They are moved to the junk folder" : "Those in the junk folder are moved back";
    const hasAnswers = items.some(({ kind }) => kind === "question");
    const undoing = hasAnswers
      ? "Answers to questions have no Undo, but can be changed."
      : "You can undo it.";
    return confirmed(
      `Are ${counted(count, "message")} ${label === "spam" ? "spam" : "good"}?`,
      `${move}, and the filter learns from every one. Nothing is deleted. ${undoing}`,
      `Yes, all ${count.toLocaleString("en")}`,
    );
  }

  /** `onDone` runs before the page is refreshed. */
  give(items: Item[], label: Label, onDone?: () => void): Promise<boolean> {
    return this.inTurn(async () => {
      const given: Given = { items: [], corrections: [], learned: 0, moved: 0, pending: false };
      const batches = batchesOf(items);
      this.isStopped = false;
      this.stopper.hidden = batches.length === 1;
      try {
        for (const batch of batches) {
          if (this.isStopped) break;
          this.say(items.length > BATCH ? `${given.items.length} of ${items.length} done…` : "Working…");
          await this.send(batch, label, given);
          this.listeners.given(batch, label);
        }
      } finally {
        // What was done before a failure holds, and can be undone.
        this.stopper.hidden = true;
        if (given.items.length > 0) this.past.push(given);
        this.say(given.items.length > 0 ? describe(given, label) : "", given.corrections.length > 0);
        onDone?.();
      }
    });
  }

  undo(): Promise<boolean> {
    return this.inTurn(async () => {
      const given = this.past.at(-1);
      if (!given) return this.say("There is nothing to undo.");
      if (given.corrections.length === 0) return this.say("To change an answer, press its other button.");
      this.say("Undoing…");
      try {
        for (const each of given.corrections)
          await this.context.host.call("POST /corrections/undo/batch", each);
      } catch (error) {
        this.say("It is not undone yet.", true);
        throw error;
      }
      this.past.pop();
      const messages = given.items.filter(({ kind }) => kind === "message");
      this.listeners.undone(messages);
      this.say(
        messages.length < given.items.length ? "Undone, except for the answers to questions." : "Undone.",
      );
    });
  }

  private async send(batch: Item[], label: Label, given: Given): Promise<void> {
    const { host } = this.context;
    const { account, kind } = batch[0]!;
    if (kind === "question") {
      const answers = batch.map(({ id }) => ({ id: String(id), label }));
      const result = await host.call("POST /questions/answers", { account, answers, move: true });
      given.learned += result.learned[label];
      given.moved += result.moved[label];
      given.pending ||= result.pending;
    } else {
      const ids = batch.map(({ id }) => Number(id));
      const result = await host.call("POST /messages/verdicts", { account, ids, label });
      given.learned += result.learned;
      given.moved += result.moved;
      given.pending ||= result.pending;
      if (result.corrections.length > 0) given.corrections.push({ account, ids: result.corrections });
    }
    given.items.push(...batch);
  }

  private inTurn(work: () => Promise<void>): Promise<boolean> {
    const turn = this.queue.then(work);
    this.queue = turn.catch(() => undefined);
    return this.context.act(() => turn);
  }

  private say(sentence: string, canUndo = false): void {
    setText(this.outcome, sentence);
    this.undoer.hidden = !canUndo;
  }
}

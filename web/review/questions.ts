import type { Status } from "../../src/daemon/api/types.js";
import { messageOf } from "../client.js";
import type { Host } from "../host.js";
import { type Item, questionItem } from "../messages/item.js";

/** Choosing questions takes the daemon real work, so they are not polled for like the rest. */
const ASK_AGAIN_MS = 60_000;

/** The filter's questions. They stay the same while the user answers them. */
export class Questions {
  /** Why there are none, if asking failed. */
  failure = "";
  private items: Item[] = [];
  private asked: { at: number; state: string; answer: Promise<void> } | undefined;

  constructor(private readonly host: Host) {}

  /** Leaves out those about a message that is `listed` anyway. */
  async beside(listed: Item[], { accounts }: Status): Promise<Item[]> {
    const state = JSON.stringify(accounts.map(({ name, training }) => [name, Boolean(training)]));
    const isDue = this.items.length === 0 && Date.now() - (this.asked?.at ?? 0) > ASK_AGAIN_MS;
    if (this.asked?.state !== state || isDue) this.asked = { at: Date.now(), state, answer: this.ask() };
    await this.asked.answer;
    const isListed = ({ account, sender, subject }: Item): boolean =>
      listed.some((each) => each.account === account && each.sender === sender && each.subject === subject);
    // For good, or it would turn up as a question once the user has judged the listed message.
    this.items = this.items.filter((item) => item.said !== null || !isListed(item));
    return this.items;
  }

  replace(changed: Item): void {
    this.items = this.items.map((item) => (item.key === changed.key ? changed : item));
  }

  forget(): void {
    this.asked = undefined;
  }

  private async ask(): Promise<void> {
    try {
      this.items = (await this.host.call("GET /questions", {})).questions.map(questionItem);
      this.failure = "";
    } catch (error) {
      this.items = [];
      this.failure = `The filter's questions could not be fetched. ${messageOf(error)}`;
    }
  }
}

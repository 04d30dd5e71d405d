import type { Label, SenderList } from "../../src/daemon/api/types.js";
import type { Outcome } from "./outcome.js";

export interface ManyMessages {
  label: Label;
  messages: MessageHeader[];
}

/** What pages ask of the background script, which carries on when a popup closes. */
export interface Tasks {
  correct(messageId: number, label: Label): Promise<Outcome>;
  /** `key` names the correction to the next two. */
  correctMany(key: string, chosen: ManyMessages): Promise<Outcome>;
  /** How many are done, or null if it is not running. */
  progressOfMany(key: string): Promise<number | null>;
  cancelMany(key: string): Promise<void>;
  undo(): Promise<void>;
  listSender(address: string, list: SenderList | null): Promise<void>;
  /** After a page changed something that scores depend on. */
  refreshButtons(): Promise<void>;
  openDashboard(): Promise<void>;
}

export function ask<Name extends keyof Tasks>(
  name: Name,
  ...values: Parameters<Tasks[Name]>
): ReturnType<Tasks[Name]> {
  return messenger.runtime.sendMessage({ name, values }) as ReturnType<Tasks[Name]>;
}

export function serve(tasks: Tasks): void {
  messenger.runtime.onMessage.addListener((message) => {
    const { name, values } = message as { name: keyof Tasks; values: unknown[] };
    return Reflect.apply(tasks[name], tasks, values);
  });
}

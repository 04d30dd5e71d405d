import type { Excerpt } from "../../message/excerpt.js";
import type { Identified } from "./identities.js";
import type { Reading } from "./reading-task.js";

/** A message as seen in a folder. */
export interface Sighting extends Identified {
  uid: number;
  flags: string[];
  receivedAt: number;
}

/** One that has also been read. */
export type Mail = Sighting & Reading;

/** One of which some headers have been read, into an excerpt without a body. */
export type Headed = Sighting & { headers: Excerpt };

export interface Batch<Message> {
  messages: Message[];
  /** In the folder, but not to be had. */
  unreadable: number[];
}

/** When a message came, as the model orders its examples. The server's dates tie by the second, its UIDs never. */
export function arrivalTime({ receivedAt, uid }: Pick<Sighting, "receivedAt" | "uid">): number {
  return receivedAt + (uid % 1_000_000) / 1000;
}

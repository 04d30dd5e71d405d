import { printable } from "../printable.js";
import { atoms, pairsOf, type Response, textOf } from "./syntax.js";
import type { Command, Transport } from "./transport.js";

export interface FolderStatus {
  /** 0 where the server gives none. UIDs then cannot be trusted from one connection to the next. */
  uidValidity: number;
  uidNext: number;
  messages: number;
  /** Grows with every change to the folder. Null without CONDSTORE. A string, since it has 63 bits. */
  highestModseq: string | null;
}

export type Send = (command: Command) => Promise<Response>;

export function modseqOf(text: string): string | null {
  return /^[1-9]\d{0,19}$/.test(text) ? text : null;
}

/** What STATUS says of a folder, with 0 for what it leaves out. */
export async function askStatus(transport: Transport, send: Send, path: string): Promise<FolderStatus> {
  let items = pairsOf(null);
  const modseq = transport.offers("CONDSTORE") ? ["HIGHESTMODSEQ"] : [];
  await send({
    name: "STATUS",
    args: [transport.folderToken(path), atoms("MESSAGES", "UIDNEXT", "UIDVALIDITY", ...modseq)],
    action: `look at the folder "${printable(path)}"`,
    on: { STATUS: ({ attributes }) => void (items = pairsOf(attributes?.[1])) },
  });
  const count = (name: string): number => Number(textOf(items.get(name))) || 0;
  return {
    uidValidity: count("UIDVALIDITY"),
    uidNext: count("UIDNEXT"),
    messages: count("MESSAGES"),
    highestModseq: modseqOf(textOf(items.get("HIGHESTMODSEQ"))),
  };
}

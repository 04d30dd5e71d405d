import { printable } from "../printable.js";
import { ignoreRefusal, isRefusal, isTemporary } from "./errors.js";
import { atom, atoms, type Attribute, pairsOf, quoted, type Response, textOf } from "./syntax.js";
import type { Command, Transport } from "./transport.js";

export interface FolderStatus {
  /** 0 where the server gives none. UIDs then cannot be trusted from one connection to the next. */
  uidValidity: number;
  uidNext: number;
  messages: number;
  /** Grows with every change to the folder. Null without CONDSTORE. A string, since it has 63 bits. */
  highestModseq: string | null;
}

export type FolderCounters = FolderStatus & { unseen: number };

export type Send = (command: Command) => Promise<Response>;

export function modseqOf(text: string): string | null {
  return /^[1-9]\d{0,19}$/.test(text) ? text : null;
}

/** The part of a session that is needed here. */
interface Asker {
  transport: Transport;
  send: Send;
  refuses: Set<string>;
}

type Items = Map<string, Attribute>;

/** LIST makes the server count every folder, also those not asked about. For so few, a STATUS each is cheaper. */
const FEW_FOLDERS = 3;
const COUNTERS = ["MESSAGES", "UIDNEXT", "UIDVALIDITY"];

function itemNames(transport: Transport, ...more: string[]): Attribute {
  return atoms(...COUNTERS, ...more, ...(transport.offers("CONDSTORE") ? ["HIGHESTMODSEQ"] : []));
}

function countOf(items: Items, name: string): number {
  return Number(textOf(items.get(name))) || 0;
}

function statusFrom(items: Items): FolderStatus {
  return {
    uidValidity: countOf(items, "UIDVALIDITY"),
    uidNext: countOf(items, "UIDNEXT"),
    messages: countOf(items, "MESSAGES"),
    highestModseq: modseqOf(textOf(items.get("HIGHESTMODSEQ"))),
  };
}

async function askItems(transport: Transport, send: Send, path: string, names: Attribute): Promise<Items> {
  let items = pairsOf(null);
  await send({
    name: "STATUS",
    args: [transport.folderToken(path), names],
    action: `look at the folder "${printable(path)}"`,
    on: { STATUS: ({ attributes }) => void (items = pairsOf(attributes?.[1])) },
  });
  return items;
}

/** What STATUS says of a folder, with 0 for what it leaves out. */
export async function askStatus(transport: Transport, send: Send, path: string): Promise<FolderStatus> {
  return statusFrom(await askItems(transport, send, path, itemNames(transport)));
}

/** The items of all folders in one command (RFC 5819), or undefined if the server will not give them so. */
async function listItems(session: Asker, names: Attribute): Promise<Map<string, Items> | undefined> {
  const { transport, refuses } = session;
  if (!transport.offers("LIST-STATUS") || refuses.has("LIST-STATUS")) return undefined;
  const listed = new Map<string, Items>();
  const STATUS = ({ attributes: [name, items] = [] }: Response): void =>
    void listed.set(transport.decodeFolder(textOf(name)), pairsOf(items));
  try {
    const args = [quoted(""), quoted("*"), atom("RETURN"), [atom("STATUS"), names]];
    await session.send({ name: "LIST", args, action: "look at the folders", on: { LIST: () => {}, STATUS } });
    return listed;
  } catch (error) {
    if (!isRefusal(error)) throw error;
    if (!isTemporary(error)) refuses.add("LIST-STATUS");
    return undefined;
  }
}

/** For whoever has the connection: the counters of those folders that the server reports. */
export async function askStatuses(session: Asker, paths: Set<string>): Promise<Map<string, FolderCounters>> {
  const { transport } = session;
  const names = itemNames(transport, "UNSEEN");
  const listed = paths.size > FEW_FOLDERS ? await listItems(session, names) : undefined;
  const counters = new Map<string, FolderCounters>();
  for (const path of paths) {
    const items = listed
      ? listed.get(path)
      : await askItems(transport, (command) => session.send(command), path, names).catch(ignoreRefusal);
    // Without these two, a folder that has changed would look the same as before.
    if (items?.has("MESSAGES") && countOf(items, "UIDNEXT") > 0)
      counters.set(path, { ...statusFrom(items), unseen: countOf(items, "UNSEEN") });
  }
  return counters;
}

import { printable } from "../printable.js";
import { fetchItems } from "./fetch-items.js";
import { atom, atoms, listOf, type Response, responseCode, sequence, textOf } from "./syntax.js";
import type { Command, Transport } from "./transport.js";

export interface FolderStatus {
  /** 0 where the server gives none. UIDs then cannot be trusted from one connection to the next. */
  uidValidity: number;
  uidNext: number;
  messages: number;
  /** Grows with every change to the folder. Null without CONDSTORE. A string, since it has 63 bits. */
  highestModseq: string | null;
}

export interface Selection extends FolderStatus {
  path: string;
  readOnly: boolean;
  /** The flags in use in the folder, as the server spells them. */
  knownFlags: string[];
  /** The flags that the server promises to keep, where it says. `\*` stands for any keyword. */
  permanentFlags: string[] | null;
}

export function modseqOf(text: string): string | null {
  return /^[1-9]\d{0,19}$/.test(text) ? text : null;
}

export async function select(
  transport: Transport,
  send: (command: Command) => Promise<Response>,
  path: string,
  readOnly: boolean,
): Promise<Selection> {
  const folder: Selection = {
    path,
    readOnly,
    uidValidity: 0,
    uidNext: 0,
    messages: 0,
    highestModseq: null,
    knownFlags: [],
    permanentFlags: null,
  };
  const condstore = transport.offers("CONDSTORE") || transport.enabled.has("QRESYNC");
  const action = `open the folder "${printable(path)}"`;
  await send({
    name: readOnly ? "EXAMINE" : "SELECT",
    args: [
      transport.folderToken(path),
      ...(condstore && transport.enabled.size === 0 ? [atoms("CONDSTORE")] : []),
    ],
    action,
    on: {
      EXISTS: ({ command }) => void (folder.messages = Number(command)),
      FLAGS: ({ attributes }) => void (folder.knownFlags = listOf(attributes?.[0])),
      OK: (response) => {
        const { name, values } = responseCode(response);
        if (name === "UIDVALIDITY") folder.uidValidity = Number(textOf(values[0])) || 0;
        if (name === "UIDNEXT") folder.uidNext = Number(textOf(values[0])) || 0;
        if (name === "HIGHESTMODSEQ" && condstore) folder.highestModseq = modseqOf(textOf(values[0]));
        if (name === "PERMANENTFLAGS") folder.permanentFlags = listOf(values[0]);
      },
    },
  });
  // Some servers, such as Courier, leave UIDNEXT out.
  if (folder.uidNext === 0 && folder.messages > 0) {
    const FETCH = (response: Response): void => {
      folder.uidNext = Math.max(folder.uidNext, (fetchItems(response).uid ?? 0) + 1);
    };
    await send({ name: "UID FETCH", args: [sequence("*"), [atom("UID")]], action, on: { FETCH } });
  }
  folder.uidNext ||= 1;
  return folder;
}

import { printable } from "../printable.js";
import { ignoreRefusal } from "./errors.js";
import { fetchItems } from "./fetch-items.js";
import { askStatus, type FolderStatus, modseqOf, type Send } from "./status.js";
import { atom, atoms, listOf, type Response, responseCode, sequence, textOf } from "./syntax.js";
import type { Transport } from "./transport.js";

export interface Selection extends FolderStatus {
  path: string;
  readOnly: boolean;
  /** The server gives no UIDNEXT, so `uidNext` is one more than the highest UID and falls when that message leaves. */
  uidNextIsGuess: boolean;
  /** The flags in use in the folder, as the server spells them. */
  knownFlags: string[];
  /** The flags that the server promises to keep, where it says. `\*` stands for any keyword. */
  permanentFlags: string[] | null;
}

/** Connections on which SELECT has been seen to give no UIDNEXT, as Courier's does. */
const omitsUidNext = new WeakSet<Transport>();

export async function select(
  transport: Transport,
  send: Send,
  path: string,
  readOnly: boolean,
): Promise<Selection> {
  if (!omitsUidNext.has(transport)) {
    const folder = await selectPlainly(transport, send, path, readOnly);
    if (folder.uidNext > 0) return folder;
    omitsUidNext.add(transport);
  }
  // Of the folder that is selected, Courier's STATUS gives only what this connection has been told.
  await send({ name: "NOOP", action: opening(path) });
  // Before the SELECT: afterwards it could count a message that the selection lacks, which would then be skipped.
  const status = await askStatus(transport, send, path).catch(ignoreRefusal);
  const folder = await selectPlainly(transport, send, path, readOnly);
  folder.uidNext ||= status?.uidValidity === folder.uidValidity ? status.uidNext : 0;
  folder.uidNextIsGuess = folder.uidNext === 0;
  if (folder.messages > 0) {
    const FETCH = (response: Response): void => {
      folder.uidNext = Math.max(folder.uidNext, (fetchItems(response).uid ?? 0) + 1);
    };
    await send({
      name: "UID FETCH",
      args: [sequence("*"), [atom("UID")]],
      action: opening(path),
      on: { FETCH },
    });
  }
  folder.uidNext ||= 1;
  return folder;
}

const opening = (path: string): string => `open the folder "${printable(path)}"`;

async function selectPlainly(
  transport: Transport,
  send: Send,
  path: string,
  readOnly: boolean,
): Promise<Selection> {
  const folder: Selection = {
    path,
    readOnly,
    uidValidity: 0,
    uidNext: 0,
    uidNextIsGuess: false,
    messages: 0,
    highestModseq: null,
    knownFlags: [],
    permanentFlags: null,
  };
  const condstore = transport.offers("CONDSTORE") || transport.enabled.has("QRESYNC");
  await send({
    name: readOnly ? "EXAMINE" : "SELECT",
    args: [
      transport.folderToken(path),
      ...(condstore && transport.enabled.size === 0 ? [atoms("CONDSTORE")] : []),
    ],
    action: opening(path),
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
  return folder;
}

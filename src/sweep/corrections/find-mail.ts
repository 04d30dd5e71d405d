import { ignoreRefusal } from "../../imap/errors.js";
import { isDeleted } from "../keywords.js";
import type { Reader } from "../scan/reader.js";
import type { Scanner } from "../scan/scanner.js";
import type { Sighting } from "../scan/sighting.js";
import type { UnreadableMail } from "../scan/unreadable.js";
import type { Roles } from "../session/roles.js";

export interface FindParts {
  roles: Roles;
  scanner: Scanner;
  reader: Reader;
  unreadable: UnreadableMail;
}

/** A message that turned up where the ledger does not have it. */
export interface Found {
  folder: string;
  message: Sighting;
}

/**
 * Searches the mail that no sweep has taken in yet for these fingerprints. `sawAll` is false if the server kept some
 * of that mail back.
 */
export async function findMail(
  { roles, scanner, reader, unreadable }: FindParts,
  fingerprints: string[],
): Promise<{ found: Map<string, Found>; sawAll: boolean }> {
  const sought = new Set(fingerprints);
  const found = new Map<string, Found>();
  const lookIn = async (path: string): Promise<boolean> => {
    const folder = await scanner.open(path);
    const { uids, isComplete } = await scanner.changes(folder);
    let keptBack = unreadable.isAnyAwaited(path);
    for await (const batch of reader.identify(folder, uids.reverse())) {
      for (const message of batch.messages.filter(({ flags }) => !isDeleted(flags))) {
        const fingerprint = message.aliases.find((alias) => sought.delete(alias));
        if (fingerprint) found.set(fingerprint, { folder: path, message: { ...message, fingerprint } });
      }
      keptBack ||= batch.unreadable.length > 0;
      if (sought.size === 0) break;
    }
    return isComplete && !keptBack;
  };
  let sawAll = true;
  for (const path of [...roles.junkFolders, ...roles.swept]) {
    if (sought.size > 0 && !(await lookIn(path).catch(ignoreRefusal))) sawAll = false;
  }
  return { found, sawAll };
}

import { isDeepStrictEqual } from "node:util";
import type { AccountSettings } from "../../config/settings.js";
import type { Connection } from "../../imap/connection.js";
import { folderUseOf } from "../../imap/folder-use.js";
import type { Log } from "../../log/log.js";
import { isAssumed } from "../../model/ledger-evidence.js";
import type { Model } from "../../model/model.js";
import { printable } from "../../printable.js";
import type { FolderState } from "../../store/ledger/folders.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import type { Teacher } from "../account.js";
import type { Queue } from "../actions/queue.js";
import { forgetSendings, noteOwnAddresses } from "../learning/correspondents.js";
import type { Locations } from "../scan/locations.js";
import type { Scanner } from "../scan/scanner.js";
import type { Roles } from "./roles.js";

interface Parts {
  connection: Pick<Connection, "statuses">;
  ledger: Ledger;
  settings: AccountSettings;
  model: Pick<Model, "labelOf">;
  teacher: Teacher;
  roles: Roles;
  locations: Locations;
  scanner: Pick<Scanner, "departed">;
  queue: Queue;
  log: Log;
  notices: Set<string>;
}

/** Brings the ledger in step with folders that have got another role, been left out, or gone. */
export async function followFolders(parts: Parts): Promise<void> {
  const { connection, ledger, roles, locations, scanner } = parts;
  followJunk(parts);
  const use = folderUseOf(roles.folders);
  const inUse = new Set([...use.good, ...use.spam, ...use.sent, ...use.trash]);
  const unused: string[] = [];
  for (const state of ledger.folders.all()) {
    const { path, side } = state;
    // A folder that only passed for good is read afresh once it is known to hold spam.
    const wasMistaken = side === "archive" && use.spam.includes(path);
    if (use.ignored.includes(path) || wasMistaken) forgetFolder(parts, state);
    else if (inUse.has(path) && side !== roles.sideOf(path))
      ledger.transaction(() => locations.followRole(path));
    else if (!inUse.has(path) && side && side !== "inbox" && side !== "junk") unused.push(path);
  }
  // A list of folders may be short, so one is not given up on the strength of that alone.
  const present = await connection.statuses(unused);
  for (const path of unused.filter((each) => !present.has(each)))
    for (const fingerprint of ledger.transaction(() => locations.closeFolder(path)))
      scanner.departed.add(fingerprint);
  noteOwnAddresses(ledger, parts.settings);
  if (ledger.facts.get("trainedAt") && !ledger.facts.get("folderUse") && roles.filed.length > 0)
    parts.notices.add(
      'Spambroom now also learns from your other folders. "spambroom status" lists them, and says how to leave any out.',
    );
  if (!isDeepStrictEqual(use, ledger.facts.get("folderUse"))) ledger.facts.set("folderUse", use);
}

/** Notes which Junk folder is in use. If the last one was renamed, its mail is looked for in this one. */
function followJunk({ ledger, roles, locations, queue, log }: Parts): void {
  const { junk, junkInUseIsGone } = roles.folders;
  const earlier = ledger.facts.get("junkPath");
  if (!junk || earlier === junk) return;
  ledger.transaction(() => {
    ledger.facts.set("junkPath", junk);
    if (earlier === undefined) return;
    if (junkInUseIsGone) locations.replaceFolder(earlier, junk);
    queue.retarget(earlier, junk, { evenIfBegun: junkInUseIsGone });
    log.warn(`Spam now goes to "${printable(junk)}" instead of "${printable(earlier)}".`);
  });
}

/** What was learned from this folder alone goes with it. The user's verdicts stay. */
function forgetFolder(
  { ledger, model, teacher, roles, locations }: Parts,
  { path, side }: FolderState,
): void {
  ledger.transaction(() => {
    const onlyThere = locations.removeFolder(path).filter((fingerprint) => {
      const example = model.labelOf(fingerprint);
      return example && isAssumed(example) && ledger.copies.anywhere(fingerprint).every(({ gone }) => gone);
    });
    teacher.forget(...onlyThere);
    if (side !== "sent") return;
    // Nothing says which Sent folder an address came from, so the others are read again.
    forgetSendings(ledger);
    for (const other of roles.sent) locations.removeFolder(other);
  });
}

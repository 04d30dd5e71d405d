import type { AccountSettings } from "../../config/settings.js";
import type { Folder } from "../../imap/folder.js";
import { AS_JUNK, AS_NOT_JUNK, type FlagChange, hasFlag } from "../../imap/keywords.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import type { Marks } from "../../store/ledger/tasks.js";
import { KEYWORD } from "../keywords.js";
import type { Recorder } from "../recorder.js";
import { type PlacedTask, uidsOf } from "./queue.js";

const { spam, unsure, moved, rescued, undone } = KEYWORD;

const MARKS: Record<Marks, FlagChange> = {
  moved: { add: [...AS_JUNK.add, spam, moved], remove: [...AS_JUNK.remove, unsure, rescued, undone] },
  spam: { add: [...AS_JUNK.add, spam], remove: [...AS_JUNK.remove, unsure, moved] },
  unsure: { add: [unsure] },
  junked: { add: AS_JUNK.add, remove: [...AS_JUNK.remove, unsure, moved, undone] },
  rescued: {
    add: [...AS_NOT_JUNK.add, rescued],
    remove: [...AS_NOT_JUNK.remove, spam, unsure, moved, undone],
  },
  undone: { add: [undone], remove: [...AS_JUNK.add, ...AS_NOT_JUNK.add, spam, unsure, moved, rescued] },
  // As they were before a correction or a move that is called off. `undone` tells another machine that this is no verdict.
  "spam-again": { add: [...AS_JUNK.add, spam, undone], remove: [...AS_JUNK.remove, unsure, moved, rescued] },
  "unsure-again": {
    add: [unsure, undone],
    remove: [...AS_JUNK.add, ...AS_NOT_JUNK.add, spam, moved, rescued],
  },
  // A changed verdict on mail that has lain in place. No junk keyword is added, since a mail client might move it by that.
  "now-spam": { add: [spam], remove: [unsure] },
  "now-unsure": { add: [unsure], remove: [...AS_JUNK.add, spam] },
  "no-longer-spam": { remove: [...AS_JUNK.add, spam] },
  "no-longer-unsure": { remove: [unsure] },
};

/** Marks that the user is meant to see. */
const SHOWN: Marks[] = ["spam", "unsure", "spam-again", "unsure-again", "now-spam", "now-unsure"];

interface Parts {
  ledger: Ledger;
  recorder: Pick<Recorder, "setStarred">;
  settings: Pick<AccountSettings, "sweep">;
  notices: Set<string>;
}

/** Sets keywords on the server, or a star where it keeps none. */
export class Marker {
  constructor(private readonly parts: Parts) {}

  async mark(folder: Folder, tasks: PlacedTask[], marks: Marks): Promise<void> {
    const { kept } = await folder.setFlags(uidsOf(tasks), MARKS[marks]);
    if (SHOWN.includes(marks)) {
      if (!kept) await this.star(folder, tasks);
    } else if (marks !== "moved") await this.unstar(folder, tasks);
  }

  /** For a target that refuses mail which bears a keyword more than it can take. */
  async unmark(folder: Folder, tasks: PlacedTask[], marks: Marks): Promise<void> {
    const { add = [], remove = [] } = MARKS[marks];
    await folder.setFlags(uidsOf(tasks), { remove: [...add, ...remove] });
  }

  /** The one mark that every server keeps and every client shows. A star of the user's own is never taken for ours. */
  private async star(folder: Folder, tasks: PlacedTask[]): Promise<void> {
    const { ledger, recorder, settings, notices } = this.parts;
    const { starFallback } = settings.sweep;
    const instead = starFallback ? "gets a star instead" : "shows only in the history";
    notices.add(`The server does not keep keywords, so flagged and unsure mail ${instead}.`);
    if (!starFallback) return;
    const flags = await folder.flags({ among: uidsOf(tasks) });
    const plain = tasks.filter(({ uid }) => !hasFlag(flags.get(uid) ?? [], "\\Flagged"));
    ledger.transaction(() => plain.forEach(({ fingerprint }) => recorder.setStarred(fingerprint, true)));
    await folder.setFlags(uidsOf(plain), { add: ["\\Flagged"] });
  }

  private async unstar(folder: Folder, tasks: PlacedTask[]): Promise<void> {
    const { ledger, recorder } = this.parts;
    const starred = tasks.filter(({ fingerprint }) => ledger.history.starred(fingerprint));
    await folder.setFlags(uidsOf(starred), { remove: ["\\Flagged"] });
    ledger.transaction(() => starred.forEach(({ fingerprint }) => recorder.setStarred(fingerprint, false)));
  }
}

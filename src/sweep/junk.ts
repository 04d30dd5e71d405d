import { isKnownGood } from "../filter/familiarity.js";
import type { NewExample } from "../model/model.js";
import { takeInJunked } from "./corrections/drags.js";
import { exampleOf } from "./learning/evidence.js";
import { type JunkArrival, sortJunkArrivals } from "./scan/arrivals.js";
import { noteJunkGaps, noteJunkUnread } from "./scan/junk-gaps.js";
import type { Mail } from "./scan/sighting.js";
import { unlessRefused } from "./session/refusals.js";
import type { Session } from "./session/session.js";
import { standings } from "./verdict/senders.js";

/** More than this is stored for a rebuild, which mixes it with good mail, rather than learned in one run. */
const MOST_TAUGHT_AT_ONCE = 200;

export interface JunkNews {
  /** So much has come that it counts only after a rebuild. */
  awaitsRebuild: boolean;
  /** A client may have copied mail elsewhere and marked it as deleted, which no count shows. */
  mayHaveNewFlags: boolean;
}

export const NO_JUNK_NEWS: JunkNews = { awaitsRebuild: false, mayHaveNewFlags: false };

/** Takes in what is new in the junk folders: the user's corrections, and spam that the provider caught. */
export async function takeInJunk(session: Session, { training = false } = {}): Promise<JunkNews> {
  const all = { ...NO_JUNK_NEWS };
  for (const path of session.roles.junkFolders) {
    const news = await unlessRefused(session.notices, path, () => takeInFolder(session, path, training));
    if (!news) noteJunkUnread(session.ledger);
    all.awaitsRebuild ||= news?.awaitsRebuild === true;
    all.mayHaveNewFlags ||= news?.mayHaveNewFlags === true;
  }
  return all;
}

/** The newest mail first. */
async function takeInFolder(session: Session, path: string, training: boolean): Promise<JunkNews> {
  const { ledger, settings, scanner, reader, locations, unreadable } = session;
  const folder = await scanner.open(path);
  const changes = await scanner.changes(folder);
  const { uids } = changes;
  const newest = uids.slice(-settings.train.maxPerFolder);
  const older = uids.slice(0, uids.length - newest.length);
  const advance = reader.progress(`Reading ${path}`, uids.length);
  const inBulk = training || newest.length > MOST_TAUGHT_AT_ONCE;
  for (const batches of [
    reader.read(folder, newest.toReversed(), { store: true }),
    reader.headers(folder, older),
  ]) {
    for await (const batch of batches) {
      await scanner.confirm(scanner.twinsAnywhere(batch.messages));
      ledger.transaction(() => {
        unreadable.note(path, batch);
        const arrivals = sortJunkArrivals(session, path, batch.messages);
        for (const arrival of arrivals) takeInJunked(session, arrival);
        learnCaught(session, arrivals, { inBulk });
      });
      advance(batch);
    }
  }
  const { highestModseq } = folder;
  const mayHaveNewFlags = !highestModseq || highestModseq !== ledger.folders.get(path)?.modseq;
  ledger.transaction(() => {
    noteJunkGaps(ledger, changes);
    locations.finishLook(folder);
    locations.advanceFlags(path, highestModseq);
  });
  return { awaitsRebuild: inBulk, mayHaveNewFlags };
}

/** Learns the spam that the provider caught. What the user dragged there has been learned as a verdict. */
function learnCaught(
  { ledger, settings, teacher }: Session,
  arrivals: JunkArrival[],
  { inBulk = false },
): void {
  const caught = arrivals.flatMap(({ kind, mail }) =>
    kind === "delivered" && mail.excerpt ? (mail as Mail) : [],
  );
  if (caught.length === 0) return;
  const asSpam = (mails: Mail[]): NewExample[] => mails.map((mail) => exampleOf(mail, "spam", "folder"));
  if (inBulk) return void teacher.store(asSpam(caught));
  const standingOf = standings(settings, ledger);
  // The provider errs too. A rebuild leaves a known sender's mail out, and asks about it.
  const disputed = caught.filter((mail) => isKnownGood(standingOf(mail).familiarity));
  if (disputed.length > 0) teacher.note(asSpam(disputed));
  teacher.teach(...asSpam(caught.filter((mail) => !disputed.includes(mail))).reverse());
}

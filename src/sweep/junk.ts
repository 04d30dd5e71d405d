import { takeInJunked } from "./corrections/drags.js";
import { examplesInJunk } from "./learning/evidence.js";
import { sortJunkArrivals } from "./scan/arrivals.js";
import { noteJunkGaps, noteJunkUnread } from "./scan/junk-gaps.js";
import { unlessRefused } from "./session/refusals.js";
import type { Session } from "./session/session.js";

/** More than this is stored for a rebuild, which mixes it with good mail, rather than learned in one run. */
const MOST_TAUGHT_AT_ONCE = 200;

/** Takes in what is new in the junk folders: the user's corrections, and spam that the provider caught. */
export async function takeInJunk(session: Session, { training = false } = {}): Promise<void> {
  for (const path of session.roles.junkFolders) {
    const wasRead = await unlessRefused(session.notices, path, () =>
      takeInFolder(session, path, training).then(() => true),
    );
    if (!wasRead) noteJunkUnread(session.ledger);
  }
}

/** The newest mail first. */
async function takeInFolder(session: Session, path: string, training: boolean): Promise<void> {
  const { ledger, settings, model, teacher, scanner, reader, locations, unreadable } = session;
  const folder = await scanner.open(path);
  const changes = await scanner.changes(folder);
  const { uids } = changes;
  const newest = uids.slice(-settings.train.maxPerFolder);
  const older = uids.slice(0, uids.length - newest.length);
  const advance = reader.progress(`Reading ${path}`, uids.length);
  const inBulk = training || newest.length > MOST_TAUGHT_AT_ONCE;
  for (const batches of [
    reader.read(folder, newest.toReversed(), { store: true }),
    reader.identify(folder, older),
  ]) {
    for await (const batch of batches) {
      await scanner.confirm(scanner.twinsOf(batch.messages));
      ledger.transaction(() => {
        unreadable.note(path, batch);
        const arrivals = sortJunkArrivals(session, path, batch.messages);
        for (const arrival of arrivals) takeInJunked(session, arrival);
        const examples = examplesInJunk(arrivals);
        if (examples.length === 0) return;
        if (inBulk) teacher.store(examples);
        else teacher.teach(...examples.reverse());
      });
      advance(batch);
    }
  }
  ledger.transaction(() => {
    noteJunkGaps(ledger, changes);
    locations.finishLook(folder);
  });
  if (inBulk && !training && !session.dryRun && model.needsRebuild) await model.rebuild(session.options);
}

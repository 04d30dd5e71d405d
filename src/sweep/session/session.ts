import type { Connection } from "../../imap/connection.js";
import type { Progress } from "../../progress.js";
import type { Account, Teacher } from "../account.js";
import { Actions } from "../actions/carry-out.js";
import { Expunger } from "../actions/expunge.js";
import { Marker } from "../actions/marks.js";
import { Queue } from "../actions/queue.js";
import { Recovery } from "../actions/recovery.js";
import { PendingMoves } from "../corrections/pending-moves.js";
import { UserVerdicts } from "../corrections/user-verdicts.js";
import { Recorder } from "../recorder.js";
import { FolderWatch } from "../scan/folder-watch.js";
import { Locations } from "../scan/locations.js";
import { Reader } from "../scan/reader.js";
import { Scanner } from "../scan/scanner.js";
import { UnreadableMail } from "../scan/unreadable.js";
import { rehearse } from "./dry-run.js";
import { followFolders } from "./folder-changes.js";
import { lockAccount } from "./lock.js";
import { findFolders, Roles } from "./roles.js";
import { signIn } from "./sign-in.js";

export interface SessionOptions {
  /** Used instead of a new connection, and left open. */
  connection?: Connection;
  /** Stops the work between two batches. What is done stays done, and the rest is resumed later. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

type Options = SessionOptions & { dryRun?: boolean };

/**
 * The stages of a sweep, set up for one connection under the account's lock. Only the commands (sweep, train,
 * correct, undo) see all of it. A stage names the parts that it needs, and knows nothing of the rest.
 */
export type Session = ReturnType<typeof assemble>;

function assemble(
  account: Account,
  teacher: Teacher,
  connection: Connection,
  roles: Roles,
  options: Options,
) {
  const { name, ledger, settings, model, log } = account;
  const { dryRun = false } = options;
  /** What could not be done, in words for the user. */
  const notices = new Set(roles.notices(name));
  const recorder = new Recorder(account);
  const locations = new Locations(ledger, roles);
  const reader = new Reader(ledger, options);
  const unreadable = new UnreadableMail(ledger, recorder);
  const watch = new FolderWatch({ connection, ledger, roles, unreadable });
  const verdicts = new UserVerdicts({ ledger, model, teacher, recorder });
  const scanner = new Scanner({ connection, ledger, locations, unreadable, reader, dryRun });
  const queue = new Queue({ ledger, locations, recorder });
  const marker = new Marker({ ledger, recorder, settings, notices });
  const expunger = new Expunger({ connection, ledger, queue, settings, notices });
  const recovery = new Recovery({
    connection,
    ledger,
    scanner,
    reader,
    unreadable,
    queue,
    expunger,
    verdicts,
    dryRun,
  });
  const acting = { ledger, roles, scanner, queue, verdicts, dryRun };
  const actions = new Actions({ ...acting, connection, settings, marker, expunger, recovery, notices, log });
  const pendingMoves = new PendingMoves({ ...acting, reader, unreadable, locations, actions });
  return {
    ...{
      name,
      ledger,
      settings,
      model,
      log,
      teacher,
      roles,
      options,
      dryRun,
      notices,
      startedAt: Date.now(),
    },
    ...{
      recorder,
      locations,
      unreadable,
      reader,
      scanner,
      watch,
      verdicts,
      queue,
      expunger,
      recovery,
      actions,
      pendingMoves,
    },
  };
}

/** Takes the account's lock, signs in and runs `work`. */
export async function withSession<Result>(
  account: Account,
  options: Options,
  work: (session: Session) => Promise<Result>,
): Promise<Result> {
  const lock = await lockAccount(account, options);
  try {
    return await withSessionUnderLock(account, options, work);
  } finally {
    lock.release();
  }
}

/** For a caller that holds the lock. */
export async function withSessionUnderLock<Result>(
  account: Account,
  options: Options,
  work: (session: Session) => Promise<Result>,
): Promise<Result> {
  const connection = options.connection ?? (await signIn(account, options));
  try {
    const roles = new Roles(await findFolders(account.ledger, connection));
    const begin = async (opened: Account, teacher: Teacher): Promise<Result> => {
      const session = assemble(opened, teacher, connection, roles, options);
      await followFolders({ ...session, connection });
      return work(session);
    };
    return await (options.dryRun ? rehearse(account, begin) : begin(account, account.model));
  } finally {
    if (!options.connection) await connection.close();
  }
}

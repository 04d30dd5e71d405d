import { codeOf, messageOf, UserError } from "../errors.js";

export class DiskFullError extends UserError {
  constructor(file: string, cause: unknown) {
    super(
      `Cannot write to ${file}: the disk is full.\n` +
        "What was stored before is intact. Free some space, then try again.",
      { cause },
    );
  }
}

export class NewerDatabaseError extends UserError {
  constructor(file: string, found: number, known: number) {
    super(
      `${file} was written by a newer version of Spambroom (format ${found}; this one reads up to ${known}).\n` +
        "It was left untouched. Upgrade Spambroom to use it.",
    );
  }
}

/** Damage that showed in the middle of the work. The database has already started again, empty. */
export class DamagedDatabaseError extends UserError {
  constructor(file: string, cause: unknown) {
    super(
      `${file} is damaged. It was kept beside a new, empty database, with ".damaged-" in its name.\n` +
        'Run "spambroom train" to learn from your folders again.',
      { cause },
    );
  }
}

export class DatabaseInUseError extends UserError {
  constructor(file: string, cause: unknown) {
    super(
      `${file} is damaged, and another Spambroom process has it open.\n` +
        "It is kept aside and replaced as soon as that one next uses it. Try again in some minutes, or restart Spambroom.",
      { cause },
    );
  }
}

export function isDamage(error: unknown): boolean {
  return /^SQLITE_(CORRUPT|NOTADB)/.test(codeOf(error) ?? "");
}

export function isBusy(error: unknown): boolean {
  return codeOf(error)?.startsWith("SQLITE_BUSY") ?? false;
}

/** Words a failure of SQLite or the file system for the user. Other errors come back as they are. */
export function describeStorageError(error: unknown, file: string): unknown {
  const code = codeOf(error) ?? "";
  // SQLite reports a full disk as SHMSIZE when it is the index of the write-ahead log that cannot grow.
  if (/^(SQLITE_FULL|SQLITE_IOERR_SHMSIZE|ENOSPC|EDQUOT)$/.test(code)) return new DiskFullError(file, error);
  const explained = (advice: string) =>
    new UserError(`Cannot use ${file}: ${messageOf(error)}.\n${advice}`, { cause: error });
  if (isBusy(error)) return explained("Another process has been writing to it for a long time. Try again.");
  if (code.startsWith("SQLITE_IOERR") || code === "EFBIG" || code === "EIO") {
    return explained("Check that the disk is not full, over its quota or failing.");
  }
  if (/^(SQLITE_(CANTOPEN|READONLY|PERM).*|EACCES|EPERM|EROFS|ENOTDIR|EISDIR|EEXIST|ENOENT)$/.test(code)) {
    return explained("Check that it is a file, and that it and its folder are yours to read and write.");
  }
  return error;
}

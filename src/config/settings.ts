import { statSync } from "node:fs";
import type { z } from "zod/v3";
import { codeOf, UsageError, UserError } from "../errors.js";
import { printable } from "../printable.js";
import { problemsWith } from "./problems.js";
import { schema } from "./schema/settings.js";
import { readSettingsFile, rewriteSettingsFile, settingsPath } from "./settings-file.js";

export type Settings = z.output<typeof schema>;

/** What the file holds: only what was set, without defaults. */
export type StoredSettings = z.input<typeof schema>;

type Account = Settings["accounts"][string];
type Inherited = "mode" | "classifier" | "strictness" | "thresholds" | "allow" | "allowTo" | "block";
type Shared = "tokens" | "maxExamples" | "train" | "sweep";

/** All that applies to one account: its own settings, and the general ones where it has none. */
export type AccountSettings = { name: string } & Omit<Account, Inherited> &
  Pick<Settings, Inherited | Shared>;

const WATCH_INTERVAL_MS = 1000;
const MAX_PROBLEMS_SHOWN = 10;

const watchers = new Set<() => void>();
let firstLoaded: string | undefined;

export function loadSettings(): Settings {
  firstLoaded ??= fileState();
  return parseSettings(readSettingsFile());
}

/** Validates settings and fills in the defaults. */
export function parseSettings(stored: unknown): Settings {
  const { data } = schema.safeParse(stored);
  if (data) return data;
  const problems = problemsWith(stored).slice(0, MAX_PROBLEMS_SHOWN);
  throw new UserError(
    [
      `${settingsPath()} cannot be used:`,
      ...problems.map((problem) => `  ${problem}`),
      'Correct the file, or use "spambroom config set" or "spambroom config unset".',
    ].join("\n"),
  );
}

/** Stores what `change` does to the settings. Mistakes already in the file may stay, so that each can be mended. */
export async function updateSettings(change: (stored: StoredSettings) => void): Promise<void> {
  await rewriteSettingsFile((stored) => {
    const known = problemsWith(stored);
    change(stored);
    const added = problemsWith(stored).filter((problem) => !known.includes(problem));
    if (added.length > 0) throw new UsageError([...added, "Nothing was changed."].join("\n"));
    return stored;
  });
  for (const check of watchers) check();
}

export function accountSettings(settings: Settings, name: string): AccountSettings {
  const own = Object.hasOwn(settings.accounts, name) ? settings.accounts[name] : undefined;
  if (!own) {
    const names = Object.keys(settings.accounts);
    const advice =
      names.length > 0 ? `The accounts are: ${names.join(", ")}.` : 'Add one with "spambroom setup".';
    throw new UserError(`There is no account named "${printable(name)}".\n${advice}`);
  }
  const { tokens, maxExamples, train, sweep } = settings;
  return {
    ...own,
    name,
    tokens,
    maxExamples,
    train,
    sweep,
    mode: own.mode ?? settings.mode,
    classifier: own.classifier ?? settings.classifier,
    strictness: own.strictness ?? settings.strictness,
    thresholds: own.thresholds ?? settings.thresholds,
    allow: [...settings.allow, ...own.allow],
    // Also where it was written into the file, or allowed before the account was added.
    allowTo: [...settings.allowTo, ...own.allowTo].filter((alias) => !isMainAddress(alias, own)),
    block: [...settings.block, ...own.block],
  };
}

/** Whether nearly all of the account's mail is sent to this lower-case address. */
export function isMainAddress(
  candidate: string,
  { user, address, host }: Pick<AccountSettings, "user" | "address" | "host">,
): boolean {
  if (candidate === user.toLowerCase() || candidate === address?.toLowerCase()) return true;
  // Who signs in as anna at imap.example.org is anna@example.org.
  const [name, domain] = candidate.split("@");
  return (
    address === undefined && name === user.toLowerCase() && `.${host.toLowerCase()}`.endsWith(`.${domain}`)
  );
}

/** The named account, or else all of them. Fails when there is none. */
export function pickAccounts(settings: Settings, name?: string): AccountSettings[] {
  const names = name === undefined ? Object.keys(settings.accounts) : [name];
  if (names.length === 0) throw new UserError('There is no account yet.\nAdd one with "spambroom setup".');
  return names.map((each) => accountSettings(settings, each));
}

/**
 * Reports each change since this process first loaded its settings, until the returned function is called.
 * A file with mistakes goes to `onMistake` instead. It does not keep the process alive.
 */
export function watchSettings(
  onChange: (settings: Settings) => void,
  onMistake: (error: unknown) => void = () => {},
): () => void {
  let seen = firstLoaded ?? fileState();
  const check = (): void => {
    const state = fileState();
    if (state === seen) return;
    seen = state;
    // Some editors remove or empty a file on the way to saving it, which must not drop every account.
    if (state === "") return;
    try {
      onChange(loadSettings());
    } catch (error) {
      onMistake(error);
    }
  };
  // Polling also sees a replaced file, a linked one and a network drive, which fs.watch misses.
  const timer = setInterval(check, WATCH_INTERVAL_MS).unref();
  watchers.add(check);
  return () => {
    clearInterval(timer);
    watchers.delete(check);
  };
}

function fileState(): string {
  try {
    const stats = statSync(settingsPath(), { throwIfNoEntry: false });
    return stats?.size ? `${stats.ino} ${stats.size} ${stats.ctimeMs}` : "";
  } catch (error) {
    return String(codeOf(error));
  }
}

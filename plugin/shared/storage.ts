import type { AccountStatus, Label } from "../../src/daemon/api/types.js";

const FORMAT = 1;

export interface Pairing {
  port: number;
  token: string;
}

export type KnownAccount = Pick<AccountStatus, "name" | "user" | "address"> & {
  /** The server's name for its junk folder. */
  junk?: string | null;
};

/** Enough to find a message that the add-on moved, since a move changes its id. */
export interface LocalMove {
  from: string;
  to: string;
  headerMessageId: string;
  subject: string;
  date: number;
}

export interface LastCorrection {
  label: Label;
  /** Of the first message. */
  subject: string;
  messages: { id: string; account: string | null; headerMessageId?: string; localMove: LocalMove | null }[];
}

const defaults = {
  format: FORMAT,
  pairing: null as Pairing | null,
  /** The daemon's accounts when it last answered. */
  knownAccounts: [] as KnownAccount[],
  /** Set by hand: a Thunderbird account's id to a Spambroom account's name, or to `null` for none. */
  accountChoices: {} as Record<string, string | null>,
  /** The keys of the requests that wait for the daemon, the oldest first. */
  outbox: [] as string[],
  lastCorrection: null as LastCorrection | null,
  /** The accounts whose outage the user has been told about. */
  announcedOutages: [] as string[],
  /** Whether the tags' former names have been looked for. */
  hasRenamedTags: false,
};

export type Stored = typeof defaults;

// Kept in memory, since showing a score should not wait for the disk.
let cached: Promise<Stored> | undefined;
messenger.storage.onChanged.addListener(() => (cached = undefined));

export async function stored(): Promise<Stored> {
  const values = await (cached ??= messenger.storage.local.get(defaults));
  if (values.format > FORMAT) throw new Error(messenger.i18n.getMessage("newerStorage", []));
  return values;
}

export async function store(values: Partial<Stored>): Promise<void> {
  await stored();
  await messenger.storage.local.set({ ...values, format: FORMAT });
  cached = undefined;
}

import type { Identity } from "../../message/identity.js";
import type { Ledger } from "../../store/ledger/ledger.js";

/** A message with the names that the ledger has, or would have, for it. */
export interface Identified {
  identity: Identity;
  /** The one to store it under. */
  fingerprint: string;
  /** All that it may be stored under. */
  aliases: string[];
}

export function recognise({ identities, copies, verdicts }: Ledger, identity: Identity): Identified {
  const stored = identities.fingerprintsOf(identity.key);
  const [own, ...former] = identity.fingerprints as [string, ...string[]];
  // Headers that were cut short can be those of several messages, and only the first to turn up gets their name.
  const isUnclaimed = (name: string): boolean =>
    (copies.of(name).length > 0 || verdicts.get(name) !== undefined) && !identities.has(name);
  const fingerprint = stored[0] ?? former.find(isUnclaimed) ?? own;
  return { identity, fingerprint, aliases: [...new Set([fingerprint, ...stored, own, ...former])] };
}

/** Also gives one name to copies of a message that is new to the ledger, however each is spelled. */
export function recogniseAll<Message extends { identity: Identity }>(
  ledger: Ledger,
  messages: Message[],
): (Message & Identified)[] {
  const names = new Map<string, string>();
  return ledger.snapshot(() =>
    messages.map((message) => {
      const found = recognise(ledger, message.identity);
      const fingerprint = names.get(message.identity.key) ?? found.fingerprint;
      names.set(message.identity.key, fingerprint);
      return { ...message, ...found, fingerprint };
    }),
  );
}

/** The only writer of identities. From now on the message has this fingerprint, in whatever form it is seen. */
export function remember({ identities }: Ledger, identity: Identity, fingerprint: string): void {
  identities.add(identity, fingerprint);
}

export function pruneIdentities({ identities }: Ledger): void {
  identities.prune();
}

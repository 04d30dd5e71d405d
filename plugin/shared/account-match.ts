import type { KnownAccount, Stored } from "./storage.js";

const same = (a: string | null | undefined, b: string | null): boolean =>
  !!a && a.toLowerCase() === b?.toLowerCase();

/** Thunderbird hides an account's server from add-ons, so addresses and names are all there is to go by. */
export function matchAccount(mailAccount: MailAccount, known: KnownAccount[]): string | null {
  if (mailAccount.type !== "imap") return null;
  const addresses = mailAccount.identities.map(({ email }) => email);
  const isAddressOf = (account: KnownAccount, address: string | undefined): boolean =>
    same(address, account.address) || same(address, account.user);
  const rules: ((account: KnownAccount) => boolean)[] = [
    (account) => isAddressOf(account, addresses[0]),
    (account) => isAddressOf(account, mailAccount.name),
    (account) => addresses.some((address) => isAddressOf(account, address)),
    (account) => same(mailAccount.name, account.name),
    (account) => !account.address?.includes("@") && same(addresses[0]?.split("@")[0], account.user),
  ];
  for (const rule of rules) {
    const [match, ...others] = known.filter(rule);
    if (match && others.length === 0) return match.name;
  }
  return null;
}

/** The Spambroom account that sweeps this one: the user's choice, or else the match. */
export function accountFor(
  mailAccount: MailAccount,
  { accountChoices, knownAccounts }: Stored,
): string | null {
  const choice = accountChoices[mailAccount.id];
  if (choice === null || knownAccounts.some(({ name }) => name === choice)) return choice ?? null;
  return matchAccount(mailAccount, knownAccounts);
}

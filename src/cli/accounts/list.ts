import { accountSettings, type AccountSettings, loadSettings } from "../../config/settings.js";
import { type SignInKind, signInKind } from "../../setup/draft.js";
import { notice, printJson, table } from "../output.js";

type Description = Pick<AccountSettings, "name" | "user" | "host" | "port" | "tls" | "mode"> & {
  signIn: SignInKind;
};

export function describeAccount(account: AccountSettings): Description {
  const { name, user, host, port, tls, mode } = account;
  return { name, user, host, port, tls, mode, signIn: signInKind(account) };
}

export function listAccounts({ json }: { json?: boolean }): void {
  const settings = loadSettings();
  const accounts = Object.keys(settings.accounts).map((name) =>
    describeAccount(accountSettings(settings, name)),
  );
  if (json) return printJson(accounts);
  if (accounts.length === 0) return notice('There is no account yet. Add one with "spambroom setup".');
  table([
    ["NAME", "USER", "SERVER", "TLS", "SIGN-IN", "MODE"],
    ...accounts.map(({ name, user, host, port, tls, signIn, mode }) => [
      name,
      user,
      `${host}:${port}`,
      tls,
      signIn,
      mode,
    ]),
  ]);
}

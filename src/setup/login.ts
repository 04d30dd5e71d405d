import { address as addressSchema } from "../config/schema/fields.js";
import type { Settings } from "../config/settings.js";
import { isLoopback } from "../imap/loopback.js";
import { printable } from "../printable.js";
import { discover, type Discovery } from "../providers/discovery.js";
import { imapSwitchOf } from "../providers/imap-switch.js";
import { type Login, partsOf } from "../providers/login.js";
import { presetOf, type Server } from "../providers/presets.js";
import { thunderbirdLogins } from "../providers/thunderbird.js";

export const TLS_WORDS: Record<Server["tls"], string> = {
  implicit: "TLS",
  starttls: "STARTTLS",
  none: "no encryption",
};

const SOURCES: Record<Exclude<Discovery["source"], "preset">, string> = {
  autoconfig: "Your domain's autoconfig file",
  srv: "Your domain's SRV record",
  mx: "Your domain's MX record",
};

export interface FoundServer {
  login: Login;
  /** The user must see a `discovered` server before it gets a password. A `guessed` one only fills in the form. */
  certainty: "known" | "discovered" | "guessed";
  sentence: string;
}

/** How one can sign in at a server. */
export interface Ways {
  provider: string | null;
  takesPassword: boolean;
  passwordAdvice: string | null;
  /** Set where a switched-off IMAP would look like a wrong password. */
  imapAdvice: string | null;
  /** Microsoft's clients may have a tenant, and Google's have a secret. */
  oauth: "microsoft" | "google" | null;
}

export function addressProblem(address = ""): string | undefined {
  return addressSchema.safeParse(address.trim()).success
    ? undefined
    : "Give an address such as anna@example.org.";
}

export function describeLogin({ host, port, tls, user }: Login): string {
  return printable(`${host}, port ${port}, ${TLS_WORDS[tls]}, as ${user}`);
}

/** Thunderbird may send a password across the network in the clear. We do not. */
export function loginsFromThunderbird(): Login[] {
  return thunderbirdLogins().map((login) =>
    login.tls === "none" && !isLoopback(login.host) ? { ...login, tls: "starttls" } : login,
  );
}

export async function findServer(address: string): Promise<FoundServer> {
  const found = await discover(address);
  if (!found) {
    const { domain } = partsOf(address);
    const host = isLoopback(domain) ? domain : `imap.${domain}`;
    return {
      login: { host, port: 993, tls: "implicit", user: address },
      certainty: "guessed",
      sentence: "No server was found. Your provider's help pages give the IMAP settings.",
    };
  }
  const { login, source } = found;
  return source === "preset"
    ? { login, certainty: "known", sentence: `${presetOf(login)?.title}: ${describeLogin(login)}` }
    : { login, certainty: "discovered", sentence: `${SOURCES[source]} leads to ${describeLogin(login)}` };
}

export function waysToSignIn(login: Login): Ways {
  const preset = presetOf(login);
  const { advice, looksLikeRefusal } = imapSwitchOf(preset?.id, login.host);
  return {
    provider: preset?.title ?? null,
    takesPassword: !preset?.issuer || preset.passwordAdvice !== undefined,
    passwordAdvice: preset?.passwordAdvice ?? null,
    imapAdvice: looksLikeRefusal ? `IMAP must be switched on. ${advice}` : null,
    oauth: preset?.issuer ? (preset.issuer.isMicrosoft ? "microsoft" : "google") : null,
  };
}

export function isSameLogin(one: Login, other: Login): boolean {
  const key = ({ host, port, user }: Login): string => `${host} ${port} ${user}`.toLowerCase();
  return key(one) === key(other);
}

/** The name of the account that already has this login. */
export function accountWith({ accounts }: Settings, login: Login): string | undefined {
  return Object.entries(accounts).find(([, other]) => isSameLogin(other, login))?.[0];
}

import { confirm, note, select, text } from "@clack/prompts";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { accountFolder } from "../../config/paths.js";
import { UsageError, UserError } from "../../errors.js";
import type { Connection } from "../../imap/connection.js";
import { AuthError, CertificateError, TlsError } from "../../imap/errors.js";
import { presentedCertificate } from "../../imap/presented-certificate.js";
import { ImapOffError } from "../../imap/switched-off.js";
import { printable } from "../../printable.js";
import { imapSwitchOf } from "../../providers/imap-switch.js";
import type { Login } from "../../providers/login.js";
import { type Preset, presetOf } from "../../providers/presets.js";
import { answerTo, askSecret, Cancelled } from "../accounts/ask.js";
import { draftAccount, type SignIn, type StoredAccount } from "../accounts/draft.js";
import { oauthSignIn } from "../accounts/oauth-sign-in.js";
import { passwordSignIn } from "../accounts/sign-in-options.js";
import { trySignIn } from "../accounts/try-sign-in.js";
import { say } from "./say.js";
import { askLogin } from "./server.js";

interface Attempt {
  stored: StoredAccount;
  signIn: SignIn;
}

/** Asks and tries until the server lets the user in. A refused password is never sent again unasked. */
export async function signInUntilAccepted(
  name: string,
  first: Login,
): Promise<Attempt & { connection: Connection }> {
  let login = first;
  let certificate: string | undefined;
  let attempt: Attempt | undefined;
  for (;;) {
    try {
      attempt ??= await askSignIn(name, login);
      const stored = { ...attempt.stored, certificate };
      say("step", `Signing in at ${login.host}…`);
      const connection = await trySignIn(draftAccount(name, stored), attempt.signIn);
      return { stored, signIn: attempt.signIn, connection };
    } catch (error) {
      if (!(error instanceof UserError) || error instanceof Cancelled) throw error;
      // The advice after the first line of these names flags, which setup asks about instead.
      const namesFlags = error instanceof TlsError || error instanceof UsageError;
      say("error", namesFlags ? error.message.replace(/\n.*/s, "") : error.message);
      if (error instanceof CertificateError && !certificate) {
        certificate = await offerToTrust(name, login);
        if (certificate) continue;
      }
      if (error instanceof TlsError && !(error instanceof CertificateError))
        say("message", "Port 993 usually goes with TLS, and port 143 with STARTTLS.");
      if (needsNewSignIn(error)) attempt = undefined;
      const next = await askWhatNext(error, attempt?.stored.auth === "oauth");
      if (next === "account") attempt = undefined;
      if (next !== "server") continue;
      login = await askLogin(login);
      attempt = certificate = undefined;
    }
  }
}

function needsNewSignIn(error: UserError): boolean {
  return error instanceof AuthError && !(error instanceof ImapOffError);
}

type Next = "again" | "account" | "server";

async function askWhatNext(error: UserError, hasToken: boolean): Promise<Next> {
  const options = [
    { value: "again" as const, label: needsNewSignIn(error) ? "Sign in again" : "Try again" },
    // The browser may have been signed in as someone else.
    ...(hasToken ? [{ value: "account" as const, label: "Sign in again in the browser" }] : []),
    { value: "server" as const, label: "Change the server or the user name" },
    { value: "stop" as const, label: "Stop" },
  ];
  const initialValue = error instanceof TlsError ? "server" : "again";
  const next = await answerTo(select<Next | "stop">({ message: "What now?", options, initialValue }));
  if (next === "stop") throw new Cancelled();
  return next;
}

async function askSignIn(name: string, login: Login): Promise<Attempt> {
  const preset = presetOf(login);
  const { advice, looksLikeRefusal } = imapSwitchOf(preset?.id, login.host);
  if (looksLikeRefusal) say("message", `IMAP must be switched on. ${advice}`);
  if (preset && (await prefersOAuth(preset))) return askOAuth(name, login, preset);
  if (preset?.passwordAdvice) say("message", preset.passwordAdvice);
  return { stored: login, signIn: passwordSignIn(await askSecret(`Password for ${printable(login.user)}`)) };
}

async function prefersOAuth({ issuer, passwordAdvice }: Preset): Promise<boolean> {
  if (!issuer || !passwordAdvice) return issuer !== undefined;
  const options = [
    { value: false, label: "App password", hint: "quickest" },
    { value: true, label: "OAuth", hint: "needs a client id of your own" },
  ];
  return answerTo(select({ message: "How do you want to sign in?", options }));
}

async function askOAuth(name: string, login: Login, { title, issuer }: Preset): Promise<Attempt> {
  const guide = fileURLToPath(new URL("../../../docs/providers.md", import.meta.url));
  say("message", `For OAuth, ${title} needs a client that you register yourself. The steps are in\n${guide}`);
  const validate = (answer = ""): string | undefined => (answer.trim() ? undefined : "Paste the client id.");
  const clientId = (await answerTo(text({ message: "Client id", validate }))).trim();
  const stored: StoredAccount = { ...login, auth: "oauth", oauth: { clientId } };
  let clientSecret: string | undefined;
  if (issuer?.isMicrosoft) {
    const message = "Directory (tenant) id, if the client is only for your organisation";
    const tenant = (await answerTo(text({ message, placeholder: "none", defaultValue: "" }))).trim();
    if (tenant) stored.oauth = { clientId, tenant };
  } else {
    clientSecret = await askSecret("Client secret");
  }
  return { stored, signIn: await oauthSignIn(draftAccount(name, stored), clientSecret) };
}

/** Gives the file of the server's certificate, if the user vouches for it. */
async function offerToTrust(name: string, login: Login): Promise<string | undefined> {
  const certificate = await presentedCertificate(login);
  if (!certificate || Date.parse(certificate.validTo) < Date.now()) return undefined;
  const { subject = "", issuer = "", validTo, fingerprint256 } = certificate;
  const lines = [
    `For      ${printable(subject, 60)}`,
    `From     ${printable(issuer, 60)}`,
    `Until    ${validTo}`,
    `SHA-256  ${fingerprint256.slice(0, 47)}`,
    `         ${fingerprint256.slice(48)}`,
  ];
  note(lines.join("\n"), `The certificate of ${login.host}`);
  say(
    "message",
    "That is normal for a bridge or a server of your own. From a public provider, it means an impostor.",
  );
  if (
    !(await answerTo(confirm({ message: "Trust this certificate for this account?", initialValue: false })))
  ) {
    return undefined;
  }
  const file = join(accountFolder(name), "certificate.pem");
  mkdirSync(accountFolder(name), { recursive: true, mode: 0o700 });
  writeFileSync(file, certificate.toString(), { mode: 0o600 });
  return file;
}

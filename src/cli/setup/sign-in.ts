import { confirm, note, select, text } from "@clack/prompts";
import { fileURLToPath } from "node:url";
import { UserError } from "../../errors.js";
import type { Connection } from "../../imap/connection.js";
import { CertificateError, TlsError } from "../../imap/errors.js";
import { printable } from "../../printable.js";
import type { Login } from "../../providers/login.js";
import { CERTIFICATE_WARNING, certificateToOffer, keepCertificate } from "../../setup/certificate.js";
import { draftAccount, passwordSignIn, type SignIn, type StoredAccount } from "../../setup/draft.js";
import { type Ways, waysToSignIn } from "../../setup/login.js";
import { describeRefusal, needsNewSignIn } from "../../setup/refusal.js";
import { trySignIn } from "../../setup/try-sign-in.js";
import { answerTo, askSecret, Cancelled } from "../accounts/ask.js";
import { oauthSignIn } from "../accounts/oauth-sign-in.js";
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
      say("error", describeRefusal(error));
      if (error instanceof CertificateError && !certificate) {
        certificate = await offerToTrust(name, login);
        if (certificate) continue;
      }
      if (needsNewSignIn(error)) attempt = undefined;
      const next = await askWhatNext(error, attempt?.stored.auth === "oauth");
      if (next === "account") attempt = undefined;
      if (next !== "server") continue;
      login = await askLogin(login);
      attempt = certificate = undefined;
    }
  }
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
  const ways = waysToSignIn(login);
  if (ways.imapAdvice) say("message", ways.imapAdvice);
  if (await prefersOAuth(ways)) return askOAuth(name, login, ways);
  if (ways.passwordAdvice) say("message", ways.passwordAdvice);
  return { stored: login, signIn: passwordSignIn(await askSecret(`Password for ${printable(login.user)}`)) };
}

async function prefersOAuth({ oauth, takesPassword }: Ways): Promise<boolean> {
  if (!oauth || !takesPassword) return oauth !== null;
  const options = [
    { value: false, label: "App password", hint: "quickest" },
    { value: true, label: "OAuth", hint: "needs a client id of your own" },
  ];
  return answerTo(select({ message: "How do you want to sign in?", options }));
}

async function askOAuth(name: string, login: Login, { provider, oauth }: Ways): Promise<Attempt> {
  const guide = fileURLToPath(new URL("../../../docs/providers.md", import.meta.url));
  say(
    "message",
    `For OAuth, ${provider} needs a client that you register yourself. The steps are in\n${guide}`,
  );
  const validate = (answer = ""): string | undefined => (answer.trim() ? undefined : "Paste the client id.");
  const clientId = (await answerTo(text({ message: "Client id", validate }))).trim();
  const stored: StoredAccount = { ...login, auth: "oauth", oauth: { clientId } };
  let clientSecret: string | undefined;
  if (oauth === "microsoft") {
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
  const certificate = await certificateToOffer(login);
  if (!certificate) return undefined;
  const { subject = "", issuer = "", validTo, fingerprint256 } = certificate;
  const lines = [
    `For      ${printable(subject, 60)}`,
    `From     ${printable(issuer, 60)}`,
    `Until    ${validTo}`,
    `SHA-256  ${fingerprint256.slice(0, 47)}`,
    `         ${fingerprint256.slice(48)}`,
  ];
  note(lines.join("\n"), `The certificate of ${login.host}`);
  say("message", CERTIFICATE_WARNING);
  const message = "Trust this certificate for this account?";
  return (await answerTo(confirm({ message, initialValue: false })))
    ? keepCertificate(name, certificate)
    : undefined;
}

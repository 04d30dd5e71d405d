import { mayHaveKeyring } from "../config/keyring.js";
import { secretPath, secretPlace } from "../config/secrets.js";
import type { AccountSettings } from "../config/settings.js";
import type { Connection } from "../imap/connection.js";
import { AuthError, CertificateError, ConnectionError, RefusedError, TlsError } from "../imap/errors.js";
import { printable } from "../printable.js";
import { SignInNeededError } from "../providers/errors.js";
import { damagedCopies } from "../store/database.js";
import { type Account, openAccount } from "../sweep/account.js";
import { accountHealth } from "../sweep/session/health.js";
import { findFolders } from "../sweep/session/roles.js";
import { signIn } from "../sweep/session/sign-in.js";
import { describeHoldUp, filterStateOf } from "../sweep/status/filter-state.js";
import { attempt, failure, failureFrom, type Finding, ok, type OnPage, warning } from "./finding.js";
import { shellWord } from "./shell-word.js";

const SECURITY = { implicit: "with TLS", starttls: "with STARTTLS", none: "without encryption" };

const CHOOSE_FOLDERS: OnPage = { remedy: "folders" };

function configSet({ name }: AccountSettings, key: string): string {
  return `spambroom config set ${shellWord(`accounts.${name}.${key}`)}`;
}

async function checkCapabilities(connection: Connection): Promise<Finding[]> {
  const findings: Finding[] = [];
  const lack = (message: string, fix: string, onPage?: OnPage): number =>
    findings.push(warning("capabilities", message, fix, onPage));
  if (!connection.canMove) {
    lack(
      "The server has neither MOVE nor UIDPLUS, so spam is flagged and stays in the Inbox.",
      "Have your mail client move flagged mail, or ask the provider for these extensions.",
    );
  }
  if (!connection.capabilities.includes("IDLE")) {
    lack(
      "The server has no IDLE, so the daemon has to ask for new mail.",
      "Set how often with: spambroom config set sweep.pollSeconds 30",
      { fix: "Nothing is lost: spam is only moved a little later." },
    );
  }
  if (!(await connection.open("INBOX")).keepsKeywords) {
    lack(
      "The server keeps no keywords, so flagged mail gets a star instead of a tag.",
      "The page's Review lists such mail.",
      { remedy: "review" },
    );
  }
  const useful = ["MOVE", "UIDPLUS", "IDLE", "CONDSTORE", "QRESYNC"].filter((name) =>
    connection.capabilities.includes(name),
  );
  return findings.length > 0 ? findings : [ok("capabilities", `The server offers ${useful.join(", ")}.`)];
}

async function checkFolders(connection: Connection, { settings, ledger }: Account): Promise<Finding[]> {
  const { junk, sent, watch, missing, cannotIgnore } = await findFolders(ledger, connection);
  const findings = missing.map((name) =>
    failure(
      "folders",
      `The server has no folder "${name}".`,
      `Create it, or correct accounts.${settings.name}.folders in the settings.`,
      CHOOSE_FOLDERS,
    ),
  );
  if (!junk) {
    const fix = `Create a folder named Junk, or run: ${configSet(settings, "folders.junk")} NAME`;
    findings.push(
      failure("folders", "There is no Junk folder, so spam is only flagged.", fix, CHOOSE_FOLDERS),
    );
  }
  for (const path of cannotIgnore) {
    const problem = `"${printable(path)}" cannot be left out, since spam is moved from the Inbox to Junk.`;
    findings.push(
      warning(
        "folders",
        problem,
        `Correct accounts.${settings.name}.folders.ignore in the settings.`,
        CHOOSE_FOLDERS,
      ),
    );
  }
  // A Sent folder that the user has left out is no fault.
  if (!sent && !(await connection.findFolders(junk, { ignore: [] })).sent) {
    const fix = `Run: ${configSet(settings, "folders.sent")} NAME`;
    findings.push(
      warning(
        "folders",
        "There is no Sent folder, so people you write to are not known.",
        fix,
        CHOOSE_FOLDERS,
      ),
    );
  }
  return findings.length > 0
    ? findings
    : [
        ok(
          "folders",
          `Sweeps ${watch.join(", ")}; Junk is "${junk}" and Sent is ${sent ? `"${sent}"` : "left out"}.`,
        ),
      ];
}

async function checkServer(account: Account): Promise<Finding[]> {
  const { host, port, tls, user, name } = account.settings;
  const reached = ok("connection", `Reached ${host}:${port} ${SECURITY[tls]}.`);
  let connection: Connection;
  try {
    connection = await signIn(account);
  } catch (error) {
    if (error instanceof ConnectionError || error instanceof TlsError) {
      const fix = `Check the network, and the host, port and tls of accounts.${name}.`;
      const onPage: OnPage =
        error instanceof CertificateError
          ? { fix: "If this is your own server, sign in again to see its certificate.", remedy: "sign-in" }
          : { fix: "Check the network. Spambroom keeps trying by itself." };
      return [{ ...failureFrom("connection", error, fix), onPage }];
    }
    const refusal: Finding = {
      ...failureFrom("sign-in", error, `Run: spambroom account login ${shellWord(name)}`),
      onPage: { remedy: "sign-in" },
    };
    const wasAsked =
      error instanceof RefusedError || (error instanceof AuthError && !(error instanceof SignInNeededError));
    return wasAsked ? [reached, refusal] : [refusal];
  }
  const findings = [
    reached,
    ok("sign-in", `Signed in as ${user}.`),
    ...(await attempt("capabilities", () => checkCapabilities(connection))),
    ...(await attempt("folders", () => checkFolders(connection, account))),
  ];
  await connection.close();
  return findings;
}

/** Where there is no keyring, set-up has said so, and nothing can be done. */
function checkSecret({ name }: AccountSettings): Finding[] {
  if (!mayHaveKeyring() || secretPlace(name) !== "file") return [];
  const message = `The sign-in is kept unencrypted in ${secretPath(name)}, and not in the keyring.`;
  const fix = `Unlock the keyring, and run: spambroom account login ${shellWord(name)}`;
  return [warning("sign-in", message, fix, { fix: "Unlock the keyring first.", remedy: "sign-in" })];
}

function checkModel(account: Account): Finding[] {
  const { model, ledger, name } = account;
  const train = `Run: spambroom train --account ${shellWord(name)}`;
  const damaged = [ledger.file, model.database.file].flatMap(damagedCopies);
  const findings = damaged.map((file) =>
    warning("model", `A damaged database was replaced, and is kept as ${file}.`, `Check the disk. ${train}`, {
      fix: "Check the disk.",
      remedy: "retrain",
    }),
  );
  if (accountHealth(account).trainedAt === null)
    return [...findings, failure("model", "It has not been trained.", train, { remedy: "sweep" })];
  const summary = filterStateOf(account);
  const learned = `Learned from ${summary.ham} good messages and ${summary.spam} spam`;
  const needs = describeHoldUp(summary);
  const trouble = summary.brake ? "but moving is paused" : "which is too little to move mail";
  return [
    ...findings,
    needs
      ? warning("model", `${learned}, ${trouble}.`, needs, {
          fix: "Your answers under Review, and spam that you put in the junk folder, teach it.",
          remedy: "review",
        })
      : ok("model", `${learned}.`),
  ];
}

function checkSweeps(account: Account): Finding[] {
  const { lastSweepAt, failingSince, lastError } = accountHealth(account);
  const sweep = `spambroom sweep --account ${shellWord(account.name)}`;
  const local = (time: string): string => new Date(time).toLocaleString();
  if (failingSince) {
    const message = `Failing since ${local(failingSince)}: ${lastError?.split("\n")[0]}`;
    return [failure("sweeps", message, `Mend the cause, then run: ${sweep}`, { remedy: "sweep" })];
  }
  return [
    lastSweepAt
      ? ok("sweeps", `Last swept at ${local(lastSweepAt)}.`)
      : warning("sweeps", "Never swept.", `Run: ${sweep}`, { remedy: "sweep" }),
  ];
}

export async function checkAccount(settings: AccountSettings): Promise<Finding[]> {
  const findings = await attempt("model", async () => {
    const account = openAccount(settings);
    try {
      return [
        ...(await checkServer(account)),
        ...(await attempt("sign-in", () => checkSecret(settings))),
        ...(await attempt("model", () => checkModel(account))),
        ...(await attempt("sweeps", () => checkSweeps(account))),
      ];
    } finally {
      account.close();
    }
  });
  return findings.map((finding) => ({ ...finding, account: settings.name }));
}

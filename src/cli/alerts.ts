import type { Command } from "commander";
import { eraseSecret, secretPath, storeSecret } from "../config/secrets.js";
import { pickAccounts } from "../config/settings.js";
import { runningDaemons } from "../daemon/running-daemons.js";
import { UserError } from "../errors.js";
import { testAlert } from "../notify/alerts.js";
import { deliverDigest, digestPeriodMs, writeDigest } from "../notify/digest.js";
import { Notifier } from "../notify/notifier.js";
import { sendBySmtp, SMTP_SECRET } from "../notify/smtp.js";
import { type Account, openAccount } from "../sweep/account.js";
import { readSecretLine } from "./accounts/sign-in-options.js";
import { notice, print } from "./output.js";
import { startSession } from "./session.js";

export async function storePassword(): Promise<void> {
  const place = await storeSecret(SMTP_SECRET, { password: await readSecretLine("SMTP password") });
  if (place === "file")
    notice(`No keyring took it, so it is in a file that only you can read: ${secretPath(SMTP_SECRET)}`);
  print('Stored the SMTP password. Try it with "spambroom alerts test".');
}

export async function forgetPassword(): Promise<void> {
  const entry = await eraseSecret(SMTP_SECRET);
  if (entry)
    throw new UserError(`The keyring did not erase the password.\nRemove its entry "${entry}" by hand.`);
  print("Erased the SMTP password.");
}

export async function sendTest(command: Command): Promise<void> {
  const { smtp, alerts } = await startSession(command);
  if (alerts.to.length === 0) {
    throw new UserError("Alerts have no recipient.\nSet one with: spambroom config set alerts.to ADDRESS");
  }
  await sendBySmtp(smtp, alerts.to, testAlert());
  print(`Sent a test alert to ${alerts.to.join(", ")}.`);
}

export async function sendDue(command: Command): Promise<void> {
  const settings = await startSession(command);
  // A daemon sends these itself.
  const served = runningDaemons().flatMap((daemon) => daemon.accounts);
  const accounts: Account[] = [];
  try {
    for (const each of pickAccounts(settings))
      if (!served.includes(each.name)) accounts.push(openAccount(each));
    if (!(await new Notifier({ settings: () => settings, accounts: () => accounts }).check()))
      process.exitCode = 1;
  } finally {
    for (const account of accounts) account.close();
  }
}

export async function sendDigests(command: Command): Promise<void> {
  const settings = await startSession(command);
  const options = command.opts<{ account?: string; since?: Date; dryRun?: boolean }>();
  const since = options.since ?? new Date(Date.now() - digestPeriodMs(settings.digest));
  for (const each of pickAccounts(settings, options.account)) {
    const account = openAccount(each);
    try {
      const letter = writeDigest(account, since, new Date());
      if (!letter) {
        print(`${each.name}: nothing was moved or flagged, so there is no digest.`);
      } else if (options.dryRun) {
        print([letter.subject, "", ...letter.lines].join("\n"));
      } else {
        await deliverDigest(account, settings, letter);
        print(
          `${each.name}: ${settings.digest.via === "smtp" ? "sent the digest" : "put the digest in the Inbox"}.`,
        );
      }
    } finally {
      account.close();
    }
  }
}

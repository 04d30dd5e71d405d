import type { Page } from "playwright-core";
import { MadeUpMail } from "./made-up-mail.js";
import type { MailUser } from "./mail-user.js";
import { until } from "./processes.js";

/** Called with a name at each screen on the way. */
export type OnScreen = (name: string) => Promise<unknown>;

export const buttonOf = (page: Page, name: string): ReturnType<Page["getByRole"]> =>
  page.getByRole("button", { name, exact: true });

/** From the welcome to the password's field. An address at localhost keeps the search for its server off the network. */
export async function giveServer(
  page: Page,
  user: string,
  port: number,
  tls: string,
  onScreen?: OnScreen,
): Promise<void> {
  await page.getByLabel("mail address").fill("me@localhost");
  await onScreen?.("address");
  await buttonOf(page, "Continue").click();
  await page.getByLabel("IMAP server").fill("127.0.0.1");
  await page.getByLabel("Security").selectOption(tls);
  await page.getByLabel("Port").fill(String(port));
  await page.getByLabel("User name").fill(user);
  await onScreen?.("server");
  await buttonOf(page, "Continue").click();
}

export async function givePassword(page: Page, password: string): Promise<void> {
  await page.getByLabel("Password", { exact: true }).fill(password);
  await buttonOf(page, "Sign in").click();
}

/** Waits for the training. Where there is no keyring, a notice says so and has to be passed. */
export async function finishSetUp(page: Page, onScreen?: OnScreen): Promise<void> {
  const onward = page.getByRole("link", { name: "Go on to its questions" });
  await until("the training", async () => page.url().includes("#/review") || onward.isVisible());
  if (page.url().includes("#/review")) return;
  await onScreen?.("trained");
  await onward.click();
}

/**
 * A new user's first day on the page, which is open at its welcome: set-up, a spam moved, and a correction that brings
 * it back. `box` is an empty mailbox. Throws if anything does not happen.
 */
export async function firstDay(page: Page, box: MailUser, onScreen?: OnScreen): Promise<{ spam: string }> {
  const mail = new MadeUpMail();
  box.deliver("INBOX", mail.hams(150), { flags: "S" });
  box.deliver("Junk", mail.spams(80));

  await giveServer(page, box.user, box.port, "none", onScreen);
  await page.getByLabel("Password", { exact: true }).waitFor();
  await onScreen?.("password");
  await givePassword(page, box.password);
  await buttonOf(page, "Start filtering").waitFor();
  await onScreen?.("folders");
  await buttonOf(page, "Start filtering").click();
  await finishSetUp(page, onScreen);

  const subject = "Claim your casino jackpot";
  const spam = mail.spam({ subject, date: new Date() });
  await box.append("INBOX", spam);
  await until("the spam to be moved", () => box.find("Junk", spam));
  await page.getByRole("navigation").getByRole("link", { name: "History" }).click();
  const notSpam = page
    .getByRole("listitem")
    .filter({ hasText: subject })
    .getByRole("button", { name: "Not spam" })
    .first();
  await notSpam.waitFor();
  await onScreen?.("history");
  await notSpam.click();
  await until("the message to come back", () => box.find("INBOX", spam));
  return { spam };
}

import { afterAll, beforeAll, expect, test } from "vitest";
import { DEFAULT_FOLDERS } from "../../scripts/support/dovecot-config.js";
import { Dovecot } from "../../scripts/support/dovecot.js";
import { MadeUpMail, textOf } from "../../scripts/support/made-up-mail.js";
import type { MailUser } from "../../scripts/support/mail-user.js";
import { Product } from "../../scripts/support/product.js";

const product = new Product();
const mail = new MadeUpMail(9);
/** Worded so that its score lies where the sender can tip it. */
const doubtful = (from: string) => mail.ham({ from, text: textOf(mail.spam()) });
const onlyMessage = doubtful("bob@once.example");
let server: Dovecot;
let box: MailUser;

beforeAll(async () => {
  server = await Dovecot.start({
    folders: { ...DEFAULT_FOLDERS, Archive: "\\Archive", Drafts: "\\Drafts", Bills: "" },
  });
  box = await server.newUser();
  const known = [1, 2, 3, 4].map(() => mail.ham({ from: "ann@known.example" }));
  box.deliver("Archive", [...mail.hams(100), ...known, onlyMessage], { flags: "S" });
  box.deliver("Junk", mail.spams(50));
  await product.addAccount("home", box);
  await product.ok(["config", "set", "accounts.home.folders.ignore", "Bills"]);
  await product.ok(["train"]);
});

afterAll(async () => {
  await product.remove();
  await server?.stop();
});

test("score and explain agree, for a known sender, a stranger and a message that is in the mailbox", async () => {
  const known = doubtful("ann@known.example");
  const scores = [];
  for (const input of [known, known.replace("ann@known", "ann@other"), onlyMessage]) {
    const { score } = await product.json(["score", "-"], { input });
    expect((await product.json(["explain", "-"], { input })).assessment.score).toBe(score);
    scores.push(score);
  }
  expect(scores[0]).toBeLessThan(scores[1]);
});

test("status names the folders by their use", async () => {
  const shown = await product.ok(["status"]);
  for (const line of [
    /Good mail +Inbox, Archive\n/,
    /Spam +Junk\n/,
    /Correspondents +Sent\n/,
    /Left out +Bills\n/,
  ])
    expect(shown).toMatch(line);
  expect(shown).not.toMatch(/Drafts|still reading/);
});

test("status counts a folder as unread until sweeps have read all of it", async () => {
  const notes = Array.from({ length: 7100 }, (_, nth) => `Message-ID: <${nth}@far.example>\r\n\r\nHi\r\n`);
  box.deliver("Sent", notes, { flags: "S" });
  const unread = async () => (await product.json(["status"])).accounts[0].unreadFolders;
  await product.ok(["sweep"]);
  expect(await unread()).toBe(1);
  expect(await product.ok(["status"])).toContain("still reading the older mail in 1 folder.");
  await product.ok(["sweep"]);
  expect(await unread()).toBe(0);
});

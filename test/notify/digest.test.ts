import { simpleParser } from "mailparser";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { Dovecot } from "../../scripts/support/dovecot.js";
import { MadeUpMail } from "../../scripts/support/made-up-mail.js";
import { storeSecret } from "../../src/config/secrets.js";
import { accountSettings, parseSettings } from "../../src/config/settings.js";
import { fingerprint } from "../../src/message/fingerprint.js";
import { deliverDigest, lastDue, writeDigest } from "../../src/notify/digest.js";
import { Notifier } from "../../src/notify/notifier.js";
import { openAccount } from "../../src/sweep/account.js";
import { sweepAccount } from "../../src/sweep/sweep.js";
import { trainAccount } from "../../src/sweep/train.js";
import { useHome } from "../config/home.js";
import { setClock } from "../log/logged.js";
import { startMailServer } from "./mail-server.js";

let dovecot: Dovecot;
beforeAll(async () => void (dovecot = await Dovecot.start()));
afterAll(() => dovecot.stop());

async function setUp(digest: object, more: object = {}) {
  useHome();
  const [box, server] = await Promise.all([dovecot.newUser(), startMailServer()]);
  const { host, port, user, password } = box;
  const accounts = { work: { host, port, user, tls: "none" } };
  const settings = parseSettings({ accounts, smtp: server.smtp, digest, ...more });
  await storeSecret("work", { password });
  const account = openAccount(accountSettings(settings, "work"));
  onTestFinished(() => account.close());
  const record = (action, score: number, subject: string, reason = "filter") =>
    account.ledger.history.add({
      ...{ action, score, subject, reason, fingerprint: subject, folder: "INBOX" },
      ...{ sender: "offers@example.net", verdict: action === "unsure" ? "unsure" : "spam" },
    });
  // A new notifier each time, as after a restart.
  const checkAt = (time: string) => {
    setClock(time);
    return new Notifier({ settings: () => settings, accounts: () => [account] }).check();
  };
  const inbox = () =>
    box.withClient(async (client) =>
      (await client.fetchAll("1:*", { source: true })).map(({ source }) => source),
    );
  return { box, server, settings, account, record, checkAt, inbox };
}

test("the daily digest is put in the Inbox once, unread, the least certain first", async () => {
  const { box, account, record, checkAt, inbox } = await setUp({ every: "day" });
  await checkAt("2026-03-01T12:00");
  record("moved", 99, "Sure");
  record("moved", 3, "Blocked", "block");
  record("moved", 91, "Doubtful");
  record("flagged", 95, "Hi\r\nBcc: ben@example.org <b>https://www.example.net</b>");
  record("flagged", 92, "Perhaps");
  record("unsure", 55, "Perhaps", "rejudged");
  account.ledger.history.setUndone(record("moved", 90, "Rescued"));
  await checkAt("2026-03-02T07:59");
  expect(box.count("INBOX")).toBe(0);
  await checkAt("2026-03-02T08:00");
  await checkAt("2026-03-02T08:01");
  await checkAt("2026-03-03T08:00");

  expect(await box.messages("INBOX")).toMatchObject([
    { subject: "Spambroom digest for work: 3 moved, 1 flagged, 1 unsure", flags: [] },
  ]);
  const { text, html, bcc } = await simpleParser((await inbox())[0]);
  expect(text.match(/(?<=^ {4}).*/gm)).toEqual([
    "Doubtful",
    "Sure",
    "Blocked",
    "Hi Bcc: ben@example.org <b>https[://]www[.]example.net</b>",
    "Perhaps",
  ]);
  expect(text).toContain("ID 3, score 91, from offers@example.net");
  expect([html, bcc]).toEqual([false, undefined]);
});

test("a weekly digest by SMTP that is missed or refused comes later, with nothing left out or repeated", async () => {
  const { box, server, record, checkAt } = await setUp({
    every: "week",
    weekday: "friday",
    at: "17:30",
    via: "smtp",
  });
  await checkAt("2026-03-01T12:00");
  record("moved", 99, "First");
  await checkAt("2026-03-06T17:29");
  expect(server.connections).toBe(0);
  server.refusing = true;
  expect(await checkAt("2026-03-08T09:00")).toBe(false);
  record("moved", 99, "Second");
  server.refusing = false;
  await checkAt("2026-03-08T09:30");
  record("moved", 99, "Third");
  await checkAt("2026-03-13T17:30");
  expect(server.received.map(({ text, to }) => [text.match(/(?<=^ {4}).*/gm).sort(), to])).toEqual([
    [["First", "Second"], [box.user]],
    [["Third"], [box.user]],
  ]);
});

test("a digest lists a hundred messages of a kind and counts the rest", async () => {
  const { account, record } = await setUp({});
  account.ledger.transaction(() => Array.from({ length: 130 }, (_, n) => record("moved", 99, `Spam ${n}`)));
  const { lines } = writeDigest(account, new Date(0), new Date(Date.now() + 1));
  expect(lines.filter((line) => line.startsWith("ID "))).toHaveLength(100);
  expect(lines.at(-1)).toMatch(/^30 more/);
});

test("a digest is due at the same local time across a change of the clocks", () => {
  vi.stubEnv("TZ", "Europe/Berlin");
  onTestFinished(() => void vi.unstubAllEnvs());
  const { digest } = parseSettings({ digest: { every: "day" } });
  expect(lastDue(digest, new Date("2026-03-29T05:59Z")).toISOString()).toBe("2026-03-28T07:00:00.000Z");
  expect(lastDue(digest, new Date("2026-03-29T06:00Z")).toISOString()).toBe("2026-03-29T06:00:00.000Z");
});

test("own mail is neither scored nor learned, and a forged or replayed copy gets no pass", async () => {
  // Blocking its sender makes any message that is judged at all end in Junk.
  const { box, server, settings, account, record } = await setUp({ via: "smtp" }, { block: ["example.org"] });
  const mail = new MadeUpMail(1);
  box.deliver("INBOX", mail.hams(5));
  box.deliver("Junk", mail.spams(5));
  await trainAccount(account);
  record("moved", 99, "Günstige Uhren");
  const letter = writeDigest(account, new Date(0), new Date(Date.now() + 1));
  await deliverDigest(account, settings, letter);
  const sent = String(server.received[0].raw);
  const via = (relay: string, raw: string) =>
    `Received: from ${relay}.example.net; ${new Date().toUTCString()}\r\n${raw}`;

  const forgeries = [via("a", `${sent}Buy now\r\n`), via("b", sent.replace("digest for", "offer for"))];
  box.deliver("INBOX", forgeries);
  expect(await sweepAccount(account)).toMatchObject({ scanned: 2, moved: 2 });

  const genuine = via("c", sent.replace(/^Message-ID:.*/m, "Message-ID: <rewritten@example.org>"));
  box.deliver("INBOX", [genuine]);
  await deliverDigest(account, { ...settings, digest: { ...settings.digest, via: "imap" } }, letter);
  expect(await sweepAccount(account)).toMatchObject({ scanned: 0, moved: 0 });
  expect(box.count("INBOX")).toBe(7);

  box.deliver("INBOX", [via("d", genuine)]);
  expect(await sweepAccount(account)).toMatchObject({ scanned: 1, moved: 1 });

  await box.move(genuine, "INBOX", "Junk");
  await sweepAccount(account);
  await trainAccount(account, { rebuild: true });
  expect(account.model.labelOf(fingerprint(Buffer.from(genuine)))).toBeUndefined();
  expect(account.model.summary()).toMatchObject({ ham: 5, spam: 5 });
});

import { chmodSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { AuthError } from "../../src/imap/errors.js";
import { type Database, damagedCopies } from "../../src/store/database.js";
import { DiskFullError, NewerDatabaseError } from "../../src/store/errors.js";
import { accountHealth } from "../../src/sweep/session/health.js";
import { liftSignInHold, SignInHeldError } from "../../src/sweep/session/sign-in.js";
import { sweepAccount } from "../../src/sweep/sweep.js";
import { undo } from "../../src/sweep/corrections/undo.js";
import { type Rig, useDovecot } from "./rig.js";

const { empty, trained } = useDovecot();

const databaseOf = (rig: Rig): Database => rig.account.ledger["db"];

test.each([/^UID FETCH.*BODY/, /^UID STORE/, /^UID MOVE/])(
  "lets the user take mail away just before %s",
  async (command) => {
    const rig = await trained();
    const [trashed, deleted, other] = rig.newSpam(3);
    rig.once(command, async () => {
      await rig.box.move(trashed, "INBOX", "Trash");
      const { uid } = await rig.box.find("INBOX", deleted);
      await rig.box.withClient((client) => client.messageDelete(String(uid), { uid: true }));
    });
    expect(await sweepAccount(rig.account)).toMatchObject({ moved: 1, unreadable: 0 });
    expect([rig.count("Trash", [trashed]), rig.count("Junk", [trashed, deleted, other])]).toEqual([1, 1]);
    expect(await rig.sweep()).toMatchObject({ entries: [] });
  },
);

test("does not move again what was rescued between a break and the next sweep", async () => {
  const rig = await trained();
  const [raw] = rig.newSpam(1);
  rig.once(/^UID MOVE/, () => "cut-after");
  await expect(sweepAccount(rig.account)).rejects.toThrow();
  expect(accountHealth(rig.account)).toMatchObject({ healthy: false, failingSince: expect.any(String) });
  await rig.box.move(raw, "Junk", "INBOX");
  expect(await rig.sweep()).toMatchObject({ moved: 0, corrections: 1 });
  expect(accountHealth(rig.account)).toMatchObject({ healthy: true, lastError: null });
});

test("does not repeat a move that the user may have reversed, when new UIDs hide which it was", async () => {
  const rig = await trained();
  const [raw] = rig.newSpam(1);
  rig.once(/^UID MOVE/, () => "cut-after");
  await expect(sweepAccount(rig.account)).rejects.toThrow();
  await rig.box.move(raw, "Junk", "INBOX");
  rig.box.resetUidValidity("INBOX");
  await rig.sweep({ existing: true });
  expect(rig.count("INBOX", [raw])).toBe(1);
});

test("leaves alone what the user called good on another machine while a move was waiting", async () => {
  const rig = await trained();
  const [wanted, other] = rig.newSpam(2);
  rig.once(/^UID STORE/, () => "cut-before");
  await expect(sweepAccount(rig.account)).rejects.toThrow();
  await rig.box.addFlags("INBOX", wanted, ["spambroom-rescued"]);
  await rig.sweep();
  expect([rig.count("INBOX", [wanted]), rig.count("Junk", [other])]).toEqual([1, 1]);
});

test("gets past a bad message that is the only new one", async () => {
  const rig = await trained();
  rig.newSpam(1);
  const folder = join(rig.box.path("INBOX"), "cur");
  chmodSync(join(folder, readdirSync(folder).sort().at(-1)), 0);
  expect(await sweepAccount(rig.account)).toMatchObject({ unreadable: 1 });
  rig.box.resetUidValidity("INBOX");
  expect(await sweepAccount(rig.account)).toMatchObject({ unreadable: 0 });
});

test("reports a message that the server cannot read once, and sweeps the others", async () => {
  const rig = await trained();
  const spam = rig.newSpam(3);
  const folder = join(rig.box.path("INBOX"), "cur");
  chmodSync(join(folder, readdirSync(folder).sort().at(-2)), 0);
  expect(await sweepAccount(rig.account)).toMatchObject({ moved: 2, unreadable: 1 });
  expect(await sweepAccount(rig.account, { existing: true })).toMatchObject({ moved: 0, unreadable: 0 });
  expect([rig.count("Junk", spam), rig.box.count("INBOX")]).toEqual([2, rig.oldHam.length + 1]);
});

test("does not try a refused password again until it changes, the user insists or time has passed", async () => {
  const rig = await empty();
  process.env.SWEEP_PASSWORD = "wrong";
  await expect(sweepAccount(rig.account)).rejects.toThrow(AuthError);
  rig.reopen();
  await expect(sweepAccount(rig.account)).rejects.toThrow(SignInHeldError);
  await expect(rig.train()).rejects.toThrow(/--retry-sign-in/);
  expect(rig.proxy.connections).toBe(1);

  const first = Date.parse(accountHealth(rig.account).signInHeldUntil);
  const clock = vi.spyOn(Date, "now").mockReturnValue(first + 1);
  await expect(sweepAccount(rig.account).finally(() => clock.mockRestore())).rejects.toThrow(AuthError);
  expect(Date.parse(accountHealth(rig.account).signInHeldUntil)).toBe(first + 1 + 3_600_000);
  liftSignInHold(rig.account);
  await expect(sweepAccount(rig.account)).rejects.toThrow(AuthError);

  process.env.SWEEP_PASSWORD = rig.box.password;
  await rig.sweep();
  expect(accountHealth(rig.account)).toMatchObject({ healthy: true, signInHeldUntil: null });
});

test("moves nothing that it cannot record on a full disk, and finishes once there is room", async () => {
  const rig = await trained();
  const spam = rig.newSpam(40);
  const db = databaseOf(rig);
  db.pragma(`max_page_count = ${db.pragma("page_count")}`);
  await expect(sweepAccount(rig.account)).rejects.toThrow(DiskFullError);
  expect(rig.count("INBOX", spam)).toBe(40);
  rig.reopen();
  expect(await rig.sweep()).toMatchObject({ moved: 40 });
});

test("keeps a damaged ledger aside, and never moves what was in the Inbox then", async () => {
  const rig = await trained();
  // Without keywords, nothing on the server recalls the undo.
  rig.proxy.onCommand = (command) => (command.startsWith("UID STORE") ? { reply: "OK done" } : undefined);
  const undone = rig.newSpam(2);
  await rig.sweep();
  await undo(rig.account);
  const { file } = rig.account.ledger;
  rig.account.close();
  writeFileSync(file, "not a database ".repeat(100));
  // Blocked, so that only the promise keeps them in the Inbox, whatever the filter now makes of them.
  rig.reopen({ block: ["test"] });
  expect(await rig.sweep()).toMatchObject({ moved: 0 });
  expect(await rig.sweep({ existing: true })).toMatchObject({ moved: 0 });
  expect(rig.count("INBOX", undone)).toBe(2);
  expect(readFileSync(damagedCopies(file)[0], "utf8")).toMatch(/^not a database/);
  rig.newSpam(1);
  expect(await rig.sweep()).toMatchObject({ moved: 1 });
});

test("refuses a ledger from a newer version", async () => {
  const rig = await empty();
  databaseOf(rig).pragma("user_version = 999");
  expect(() => rig.reopen()).toThrow(NewerDatabaseError);
  expect(damagedCopies(rig.account.ledger.file)).toEqual([]);
});

test("drops old history, and still sees a late rescue", async () => {
  const rig = await trained({ sweep: { historyDays: 2 } });
  const [raw] = rig.newSpam(1);
  await rig.sweep();
  const clock = vi.spyOn(Date, "now").mockReturnValue(Date.now() + 3 * 86_400_000);
  await sweepAccount(rig.account).finally(() => clock.mockRestore());
  expect(rig.account.ledger.history.list()).toEqual([]);
  await rig.box.move(raw, "Junk", "INBOX");
  expect(await rig.sweep()).toMatchObject({ corrections: 1, moved: 0 });
});

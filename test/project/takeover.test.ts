// A home that a released version left in the middle of its work, with its mail, made by scripts/fixtures/main.ts.
// These tests see only what a user sees, so that they outlast any change to how things are stored.
import { describe, expect, it, onTestFinished } from "vitest";
import { AddOn } from "../../scripts/fixtures/add-on.js";
import { CORRESPONDENT } from "../../scripts/fixtures/mail.js";
import { restoreInstallation } from "../../scripts/fixtures/saved-installation.js";
import { ACCOUNTS } from "../../scripts/fixtures/servers.js";
import { MadeUpMail } from "../../scripts/support/made-up-mail.js";
import { digest } from "../../scripts/support/mail-user.js";
import { until } from "../../scripts/support/processes.js";

const FORMATS = ["format-1", "format-2", "format-3"];
const HOUR_MS = 3_600_000;
const DAY_MS = 86_400_000;

describe.each(FORMATS)("a home of %s", (format) => {
  /** The installation, and a user's dealings with one of its accounts. Messages go by their names. */
  async function takeOver(account = "home") {
    const installation = await restoreInstallation(`test/fixtures/${format}/unfinished`);
    onTestFinished(() => installation.remove());
    // Long enough for the next try at the message that was unreadable.
    if (account === "home") installation.clock.advance(HOUR_MS);
    const { mail } = installation;
    const box = installation.boxes[account];
    const run = (...args) => installation.on(account, ...args);
    const history = async () => (await run("history", "--limit", "100")).entries;
    return Object.assign(installation, {
      box,
      run,
      history,
      entry: async (subject) => (await history()).find((entry) => entry.subject.endsWith(subject)),
      /** For each message, the folders that hold it, once for each copy. */
      async places(...names) {
        const [inbox, junk] = [await box.contents("INBOX"), await box.contents("Junk")];
        const among = (digests, folder, name) =>
          digests.filter((each) => each === digest(mail[name])).map(() => folder);
        return names.map((name) => [...among(inbox, "INBOX", name), ...among(junk, "Junk", name)].join());
      },
      flags: async (name) => (await box.find("INBOX", mail[name])).flags,
      /** Keywords alone would keep a message in the Inbox, and hide that the ledger has forgotten it. */
      async clearFlags(folder, ...names) {
        for (const name of names) {
          const { uid, flags } = await box.find(folder, mail[name]);
          await box.withClient(
            (client) => client.messageFlagsRemove(String(uid), flags, { uid: true }),
            folder,
          );
        }
      },
    });
  }

  it("finishes a MOVE that was sent, and the corrections that waited, and does nothing else", async () => {
    const { box, run, places, history, entry } = await takeOver();
    const names = ["sentAndMoved", "sentOnly", "waitingSpam", "waitingHam"];
    const [contents, entries] = [await box.contents("INBOX", "Junk"), await history()];
    expect(await places(...names)).toEqual(["Junk", "INBOX", "INBOX", "Junk"]);
    expect(entries.filter(({ pending }) => pending)).toHaveLength(2);

    // The digest is new in the Inbox, and is not scanned. The message that was unreadable is asked for again.
    expect(await run("sweep")).toMatchObject({ moved: 2, scanned: 1, unreadable: 0, trained: false });
    expect(await places(...names)).toEqual(["Junk", "Junk", "Junk", "INBOX"]);
    expect(await history()).toEqual(entries.map((each) => ({ ...each, pending: false })));
    expect(entries.filter(({ action }) => action === "unreadable")).toHaveLength(1);
    expect(await entry("sent only")).toMatchObject({ action: "moved", reason: "block" });
    expect(await run("sweep")).toMatchObject({ entries: [] });
    expect(await box.contents("INBOX", "Junk")).toEqual(contents);

    await run("undo");
    expect(await places("sentAndMoved", "sentOnly", "moved")).toEqual(["INBOX", "INBOX", "Junk"]);
  });

  it("signs in with its OAuth token, makes a recorded move, and never moves what a damaged ledger pinned", async () => {
    const { run, places } = await takeOver("work");
    expect(await places("recorded")).toEqual(["INBOX"]);
    expect(await run("sweep")).toMatchObject({ moved: 1, scanned: 0 });
    expect(await run("sweep", "--existing")).toMatchObject({
      entries: expect.arrayContaining([expect.objectContaining({ subject: "pinned", reason: "held" })]),
    });
    expect(await places("recorded", "pinned")).toEqual(["Junk", "INBOX"]);
  });

  it("expunges the original of a copy, on a server without MOVE", async () => {
    const { run, places } = await takeOver("old");
    expect(await places("copied")).toEqual(["INBOX,Junk"]);
    expect(await run("sweep")).toMatchObject({ moved: 1, scanned: 0 });
    expect(await places("copied")).toEqual(["Junk"]);
  });

  it("keeps what was rescued, undone or put back, though its sender is blocked", async () => {
    const { run, places, clearFlags } = await takeOver();
    const held = ["rescued", "rescuedLong", "rescuedEncoded", "undone", "returned"];
    await clearFlags("INBOX", ...held);
    expect((await run("sweep", "--existing")).scanned).toBeGreaterThan(60);
    expect(await places(...held)).toEqual(held.map(() => "INBOX"));
  });

  it.each(["with", "without"])(
    "takes a drag out of Junk as a rescue, of mail with long or encoded headers %s its keywords",
    async (keywords) => {
      const { box, mail, run, places, clearFlags } = await takeOver();
      const [first, second] = ["first", "second"].map((turn) => [`${turn}Long`, `${turn}Encoded`]);
      for (const names of [first, second]) {
        if (keywords === "without") await clearFlags("Junk", ...names);
        for (const name of names) await box.move(mail[name], "Junk", "INBOX");
        expect(await run("sweep")).toMatchObject({
          corrections: 2,
          unsure: 0,
          scanned: names === first ? 1 : 0,
        });
      }
      await clearFlags("INBOX", ...first, ...second);
      await run("sweep", "--existing");
      expect(await places(...first, ...second)).toEqual(["INBOX", "INBOX", "INBOX", "INBOX"]);
    },
  );

  it("knows mail with long headers when the add-on sends all of it", async () => {
    const home = await takeOver();
    const { api, mail, places } = home;
    await home.startDaemon("--account", "home");
    const about = (name) => ({ account: "home", raw: btoa(mail[name]) });
    expect(await api.call("POST /assess", about("rescuedLong"))).toMatchObject({ decidedBy: "user" });
    const madeAt = home.clock.now().toISOString();
    await api.call("POST /corrections", {
      ...about("firstLong"),
      id: "long",
      label: "ham",
      move: true,
      madeAt,
    });
    await until("its return", async () => (await places("firstLong"))[0] === "INBOX");
  });

  it("finds its mail again by the stored fingerprints after UIDVALIDITY changes", async () => {
    const { box, run, places, clearFlags } = await takeOver();
    const held = ["rescued", "rescuedLong", "rescuedEncoded", "undone", "returned"];
    await run("sweep");
    await clearFlags("INBOX", ...held);
    box.resetUidValidity("INBOX");
    expect(await run("sweep")).toMatchObject({ moved: 0 });
    expect(await places(...held)).toEqual(held.map(() => "INBOX"));
  });

  it("goes on learning from mail that was answered, or kept", async () => {
    const { box, mail, clock, run } = await takeOver();
    const learned = async () => (await run("status")).filter.ham;
    await run("sweep");
    // Sixty from training, three rescues, "Not spam" and the answered message.
    expect(await learned()).toBe(65);
    await box.addFlags("INBOX", mail.unread, ["\\Answered"]);
    await run("sweep");
    expect(await learned()).toBe(66);
    clock.advance(4 * DAY_MS);
    await run("sweep");
    // The message that was read, and three that were kept unread.
    expect(await learned()).toBe(70);
  });

  it("comes to know its senders and the mail in Archive by sweeps alone", async () => {
    const { box, clock, product, run } = await takeOver();
    const madeUp = new MadeUpMail(8);
    const isKnown = async (from) => {
      const input = madeUp.ham({ from });
      const { assessment } = await product.json(["explain", "-", "--account", "home"], { input });
      return JSON.stringify(assessment.reasons).includes("this sender");
    };
    await box.withClient((client) => client.mailboxCreate("Archive"));
    const filed = [1, 2, 3].map(() => madeUp.ham({ from: "ann@filed.example" }));
    box.deliver("Archive", filed, { flags: "S", date: new Date(clock.now().getTime() - 90 * DAY_MS) });
    expect(await isKnown("ann@filed.example")).toBe(false);

    expect(await run("sweep")).toMatchObject({ trained: false, hasMoreToRead: false });
    expect(await run("status")).toMatchObject({
      folders: { good: ["INBOX", "Archive"] },
      unreadFolders: 0,
      filter: { ham: 65 + filed.length, brake: null },
    });
    const inInbox = await box.withClient((client) => client.fetchOne("1", { envelope: true }));
    for (const from of ["ann@filed.example", inInbox.envelope.from[0].address, CORRESPONDENT])
      expect(await isKnown(from), from).toBe(true);
  });

  it("filters new mail with what it had learned", async () => {
    const home = await takeOver();
    const madeUp = new MadeUpMail(8);
    home.deliver("home", { ham: madeUp.ham(), spam: madeUp.spam() });
    // With the one that was unreadable.
    expect(await home.run("sweep")).toMatchObject({ scanned: 3, trained: false });
    expect(await home.places("ham", "spam")).toEqual(["INBOX", "Junk"]);
  });

  it("lets the paired add-on in, to reverse a correction, review unsure mail and bring back a move", async () => {
    const home = await takeOver();
    const { api, mail, places } = home;
    const arrives = (name, folder) =>
      until(`${name} in ${folder}`, async () => (await places(name))[0] === folder);
    // The killed daemon's file is still there.
    expect(await home.run("sweep").then(() => home.run("status"))).toMatchObject({ daemonPid: null });
    // Today's filter finds the unsure message good, and the daemon would take its tag off at some moment.
    await home.product.ok(["config", "set", "accounts.home.thresholds", '{"unsure":0,"spam":90}']);
    await home.startDaemon("--account", "home");

    await expect(api.call("POST /page/accounts/remove", { account: "home" })).rejects.toThrow(/^forbidden/);
    const assess = () => api.call("POST /assess", { account: "home", raw: btoa(mail.reversible) });
    expect(await assess()).toMatchObject({ verdict: "spam", decidedBy: "user" });
    expect(await places("reversible")).toEqual(["Junk"]);
    await api.call("POST /corrections/undo", { account: "home", id: "reversible" });
    await arrives("reversible", "INBOX");
    expect(await assess()).toMatchObject({ decidedBy: "filter" });

    const { messages } = await api.call("GET /review", { account: "home" });
    expect(messages).toMatchObject([{ subject: "unsure prize winner" }]);
    expect(await home.flags("unsure")).toContain("spambroom-unsure");
    await api.call("POST /review/verdict", { account: "home", id: messages[0].id, label: "spam" });
    await arrives("unsure", "Junk");

    const { moves } = await api.call("GET /moves", { account: "home" });
    const { id } = moves.find(({ subject }) => subject === "moved");
    await api.call("POST /moves/bring-back", { account: "home", id });
    await arrives("moved", "INBOX");
  });

  it("has an add-on that delivers what it had queued, and can undo its last correction", async () => {
    const home = await takeOver();
    const { api, mail, product } = home;
    const assess = () => api.call("POST /assess", { account: "home", raw: btoa(mail.queued) });
    await home.startDaemon("--account", "home");
    expect(await assess()).toMatchObject({ decidedBy: "filter" });
    const addOn = new AddOn(home.addOnStorage);
    await until("the queued correction", async () => (await assess()).decidedBy === "user");
    expect(await product.json(["config", "get", "allow"])).toEqual(["queued@example.net"]);
    await addOn.ask("undo");
    expect(await assess()).toMatchObject({ decidedBy: "filter" });
  });

  it("knows of the refused password and of its alert, and reports the recovery once", async () => {
    const { product, servers, run } = await takeOver("locked");
    const status = await product.run(["status", "--account", "locked", "--json"]);
    expect(JSON.parse(status.stdout).accounts).toMatchObject([
      { healthy: false, signInHeldUntil: expect.any(String), lastError: expect.stringContaining("refused") },
    ]);
    await run("sweep", "--retry-sign-in");
    await product.ok(["alerts", "check"]);
    await product.ok(["alerts", "check"]);
    expect(servers.alerts).toEqual([expect.stringContaining("locked works again")]);
  });

  it("delivers the next digest when it is due", async () => {
    const { box, clock, product } = await takeOver();
    const before = box.count("INBOX");
    await product.ok(["sweep"]);
    const swept = box.count("INBOX");
    await product.ok(["config", "unset", "alerts.to"]);
    clock.advance(DAY_MS);
    await product.ok(["alerts", "check"]);
    expect([swept, box.count("INBOX")]).toEqual([before - 1, before]);
  });

  it("takes off the star that it had set", async () => {
    const { run, entry, flags } = await takeOver("locked");
    await run("sweep", "--retry-sign-in");
    expect(await flags("starred")).toContain("\\Flagged");
    await run("undo", String((await entry("starred")).id));
    expect(await flags("starred")).not.toContain("\\Flagged");
  });

  it("keeps the imported dumps and the purge through a rebuild", async () => {
    const { product } = await takeOver();
    const table = async (account) => {
      await product.ok(["train", "--rebuild", "--account", account]);
      return (await product.json(["model", "tokens", "--limit", "0", "--account", account])).tokens;
    };
    const tokens = await table("old");
    expect(tokens).toContainEqual(expect.objectContaining({ token: "imported", spam: 4100 }));
    expect(tokens.map(({ token }) => token)).not.toContain("rare");
    expect(await table("locked")).toContainEqual(expect.objectContaining({ byte: 1, spam: 4000 }));
  });

  it("reads its log and its errors, and keeps the model that belongs to no account", async () => {
    const { product } = await takeOver();
    expect(await product.ok(["logs", "--account", "home"])).toMatch(/Moved to Junk.*undone/);
    expect(await product.ok(["logs", "errors"])).toMatch(/locked.*refused/);
    for (const account of ACCOUNTS) await product.ok(["account", "remove", account, "--yes"]);
    const { tokens } = await product.json(["model", "tokens", "--limit", "0"]);
    expect(tokens).toContainEqual(expect.objectContaining({ token: "esmtp", ham: 1, spam: 1 }));
  });
});

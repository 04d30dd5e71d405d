import { describe, expect, onTestFinished, test } from "vitest";
import { DEFAULT_FOLDERS } from "../../scripts/support/dovecot-config.js";
import { until } from "../../scripts/support/processes.js";
import { Worker } from "../../src/daemon/worker.js";
import { unreadFolders } from "../../src/sweep/backlog.js";
import { sweepAccount } from "../../src/sweep/sweep.js";
import { RARELY } from "../daemon/fixtures.js";
import { BASIC, type Rig, useDovecot } from "./rig.js";

const folders = { ...DEFAULT_FOLDERS, Archive: "\\Archive", Bills: "" };
const OLDEST = "ann@known.example";
/** More than the first look and one sweep read together. */
const LARGE = 13_500;

describe("a folder that is larger than a first look", () => {
  const { empty } = useDovecot({ folders });

  async function withLargeArchive() {
    const rig = await empty({ train: { maxPerFolder: 20 }, sweep: { schedule: RARELY } });
    const note = (nth: number) =>
      `From: ${nth < 4 ? OLDEST : "bob@far.example"}\r\nMessage-ID: <${nth}@far.example>\r\n\r\nHi\r\n`;
    rig.deliver(
      Array.from({ length: LARGE }, (_, nth) => note(nth)),
      "Archive",
      "S",
    );
    const [junked] = rig.deliver(rig.mail.spams(1), "Junk");
    await rig.train();
    return { rig, junked };
  }

  /** The UIDs whose headers were asked for in Archive, as often as they were. */
  function headersFetched({ proxy }: Rig) {
    let isInArchive = false;
    return proxy.commands.flatMap((command) => {
      if (/^(SELECT|EXAMINE)/.test(command)) isInArchive = command.includes("Archive");
      const set = isInArchive && /^UID FETCH (\S+) .*HEADER\.FIELDS/.exec(command)?.[1];
      return (set ? set.split(",") : []).flatMap((range) => {
        const [first, last = first] = range.split(":").map(Number);
        return Array.from({ length: last - first + 1 }, (_, nth) => first + nth);
      });
    });
  }

  test("is read on by sweeps, also after an abort, and takes a rescue at once", async () => {
    const { rig, junked } = await withLargeArchive();
    expect([unreadFolders(rig.account.ledger), await rig.familiarity(OLDEST)]).toEqual([
      ["Archive"],
      "stranger",
    ]);
    expect(rig.account.model.summary().ham).toBe(20);

    await rig.box.move(junked, "Junk", "Archive");
    const stop = new AbortController();
    const onProgress = ({ step, done, total }) =>
      step.includes("Archive") && total > 1 && done > 0 && stop.abort();
    await expect(sweepAccount(rig.account, { signal: stop.signal, onProgress })).rejects.toThrow();
    expect(rig.learned(junked)).toEqual({ label: "ham", source: "user" });
    expect(unreadFolders(rig.account.ledger)).toEqual(["Archive"]);

    const { copies } = rig.account.ledger;
    const read = new Set(copies.uidsAbove("Archive", 0));
    rig.proxy.commands.length = 0;
    for (let sweeps = 1; (await sweepAccount(rig.account)).hasMoreToRead; sweeps++)
      expect(sweeps).toBeLessThan(3);
    const fetched = headersFetched(rig);
    expect(fetched.filter((uid) => read.has(uid))).toEqual([]);
    expect(read.size + fetched.length).toBe(LARGE + 1);
    expect([unreadFolders(rig.account.ledger), await rig.familiarity(OLDEST)]).toEqual([[], "established"]);
  });

  test("is read to its end by the daemon alone, which rests while the server refuses it", async () => {
    const { rig } = await withLargeArchive();
    const { commands } = rig.proxy;
    let isRefused = true;
    rig.proxy.onCommand = (command) =>
      isRefused && /^(SELECT|EXAMINE).*Archive/.test(command) ? { reply: "NO not now" } : undefined;
    const worker = new Worker(rig.account.settings);
    onTestFinished(() => worker.stop());
    const idling = () => until("IDLE", () => commands.at(-1) === "IDLE");
    await idling();
    expect(unreadFolders(rig.account.ledger)).toEqual(["Archive"]);
    expect(rig.account.ledger.facts.get("notices").join()).toContain("Archive");

    isRefused = false;
    worker.sweepSoon();
    await until("the end of the backlog", () => unreadFolders(rig.account.ledger).length === 0);
    await idling();
    expect(await rig.familiarity(OLDEST)).toBe("established");
  });
});

describe.each([
  ["with CONDSTORE", undefined],
  ["without CONDSTORE", `${BASIC} UIDPLUS MOVE SPECIAL-USE`],
])("a server %s", (_, capabilities) => {
  const { empty } = useDovecot({ folders, capabilities });
  const readingBy = async (rig: Rig) =>
    (await rig.commandsOf(() => rig.sweep())).filter((command) => /SELECT|EXAMINE|FETCH/.test(command));

  test("has no folder opened and nothing fetched by a sweep with nothing new", async () => {
    const rig = await empty();
    rig.fill();
    for (const folder of ["Archive", "Bills", "Sent", "Trash"]) rig.deliver(rig.mail.hams(2), folder);
    await rig.train();
    expect(await readingBy(rig)).toEqual([]);

    rig.deliver([...rig.spamOfStrangers(1), ...rig.mail.hams(1)]);
    await rig.box.move(rig.oldSpam[0], "Junk", "Bills");
    await rig.box.move(rig.oldHam[0], "INBOX", "Trash");
    expect(await rig.sweep()).toMatchObject({ moved: 1, corrections: 1 });
    // This one sees the changes that the last one made.
    await rig.sweep();
    expect(await readingBy(rig)).toEqual([]);
  });

  test("has only that folder opened in which mail was read", async () => {
    const rig = await empty();
    const [raw] = rig.deliver([rig.mail.ham({ from: OLDEST })], "Bills");
    rig.deliver(rig.mail.hams(2), "Archive");
    await rig.train();
    await rig.box.addFlags("Bills", raw, ["\\Seen"]);
    const opened = (await readingBy(rig)).filter((command) => !command.includes("FETCH"));
    expect(opened).toEqual([expect.stringContaining("Bills")]);
    expect(await rig.familiarity(OLDEST)).toBe("acquainted");
  });
});

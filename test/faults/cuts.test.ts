import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { digest } from "../../scripts/support/mail-user.js";
import { until } from "../../scripts/support/processes.js";
import { settingsPath } from "../../src/config/settings-file.js";
import { ConnectionError } from "../../src/imap/errors.js";
import { sweepAccount } from "../../src/sweep/sweep.js";
import { undo } from "../../src/sweep/corrections/undo.js";
import { SERVERS, strikeAt, useScenes } from "./scene.js";

const CHANGES_MAIL = /^UID (STORE|MOVE|COPY|EXPUNGE) /;

const stored = (box, folder) =>
  box
    .files(folder)
    .map((file) => digest(readFileSync(file)))
    .sort();
const tolerateCut = (error) => expect(error).toBeInstanceOf(ConnectionError);

describe.each(SERVERS)("on a server with $kind", { timeout: 300_000 }, ({ capabilities }) => {
  const newScene = useScenes(capabilities);

  /** Delivers two spam and a good message, and gives a check that just the spam has moved, once each. */
  async function deliver({ box, mail, withAccount }) {
    const [spams, ham] = [mail.spams(2), mail.ham()];
    const [inbox, junk] = [stored(box, "INBOX"), stored(box, "Junk")];
    const moves = () => withAccount((account) => account.ledger.history.list({ actions: ["moved"] }));
    const movesBefore = (await moves()).length;
    box.deliver("INBOX", [...spams, ham]);
    return async (when) => {
      expect(stored(box, "INBOX"), when).toEqual([...inbox, digest(ham)].sort());
      expect(stored(box, "Junk"), when).toEqual([...junk, ...spams.map(digest)].sort());
      expect(
        (await moves()).filter((entry) => !entry.pending),
        when,
      ).toHaveLength(movesBefore + 2);
      expect(await withAccount((account) => account.model.summary().spam), when).toBe(40);
    };
  }

  it.each(["cut-before", "cut-after"])(
    "finishes a sweep once after a %s each of its commands",
    async (fault) => {
      const scene = await newScene();
      const { box, proxy, mail, withAccount } = scene;
      // A bare EXPUNGE or CLOSE would destroy it.
      box.deliver("INBOX", [mail.ham()], { flags: "ST" });
      const cutAt = [];
      for (let nth = 1, struck = true; struck; nth++) {
        const check = await deliver(scene);
        const hasStruck = strikeAt(proxy, nth, (command) => (cutAt.push(command), fault));
        await withAccount(sweepAccount).catch(tolerateCut);
        struck = hasStruck();
        await withAccount(sweepAccount);
        await check(`${fault} ${cutAt.at(-1)}`);
      }
      const kinds = new Set(cutAt.map((command) => CHANGES_MAIL.exec(command)?.[1]).filter(Boolean));
      expect([...kinds].sort()).toEqual(capabilities ? ["COPY", "EXPUNGE", "STORE"] : ["MOVE", "STORE"]);
    },
  );

  it.each(["cut-before", "cut-after"])(
    "finishes an undo once after a %s each change it makes",
    async (fault) => {
      const { box, proxy, mail, withAccount } = await newScene();
      let cuts = 0;
      for (let struck = true; struck; cuts += Number(struck)) {
        box.deliver("INBOX", mail.spams(2));
        const [inbox, junk] = [stored(box, "INBOX"), stored(box, "Junk")];
        expect((await withAccount(sweepAccount)).moved).toBe(2);
        let changes = 0;
        proxy.onCommand = (command) => (CHANGES_MAIL.test(command) && changes++ === cuts ? fault : undefined);
        await withAccount(undo).catch(tolerateCut);
        struck = changes > cuts;
        proxy.onCommand = () => undefined;
        await withAccount(sweepAccount);
        await withAccount(sweepAccount);
        expect(stored(box, "INBOX")).toEqual(inbox);
        expect(stored(box, "Junk")).toEqual(junk);
      }
      expect(cuts).toBeGreaterThanOrEqual(2);
    },
  );

  it("finishes a sweep once after its process is killed at each change it makes", async () => {
    const scene = await newScene();
    const { proxy, product, settings, withAccount } = scene;
    writeFileSync(settingsPath(), JSON.stringify({ version: 1, ...settings }), { mode: 0o600 });
    let kills = 0;
    for (let killed = true; killed; kills += Number(killed)) {
      const check = await deliver(scene);
      const sweep = product.start(["sweep"]);
      let changes = 0;
      // The command still reaches the server, which carries it out for a client that is gone.
      proxy.onCommand = (command) => {
        if (CHANGES_MAIL.test(command) && changes++ === kills) sweep.child.kill("SIGKILL");
      };
      killed = (await sweep.finished).signal === "SIGKILL";
      await until("the server to finish", () => proxy.isIdle);
      proxy.onCommand = () => undefined;
      await withAccount(sweepAccount);
      await check(`killed at change ${kills}`);
    }
    expect(kills).toBeGreaterThanOrEqual(2);
  });

  it("gives up on a server that goes silent in a fetch, and catches up afterwards", async () => {
    const scene = await newScene();
    const check = await deliver(scene);
    scene.proxy.onCommand = (command) => (command.includes("BODY.PEEK[]") ? "go-silent" : undefined);
    await expect(scene.withAccount(sweepAccount, { timeoutSeconds: 1 })).rejects.toThrow(ConnectionError);
    scene.proxy.onCommand = () => undefined;
    await scene.withAccount(sweepAccount);
    await check("after the silence");
  });
});

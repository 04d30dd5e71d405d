import { describe, expect, it } from "vitest";
import { Courier } from "../../scripts/support/courier.js";
import { Cyrus } from "../../scripts/support/cyrus.js";
import { Dovecot } from "../../scripts/support/dovecot.js";
import { until } from "../../scripts/support/processes.js";
import { TRAINED, useScenes } from "./scene.js";

const CHANGES_MAIL = /^UID (STORE|MOVE|COPY|EXPUNGE) /;

const SERVERS = [
  { name: "Dovecot", Server: Dovecot, changes: ["MOVE", "STORE"] },
  { name: "Cyrus", Server: Cyrus, changes: ["MOVE", "STORE"] },
  { name: "Courier", Server: Courier, changes: ["COPY", "EXPUNGE", "STORE"] },
];

// The servers run side by side, and each takes its cases in turn.
describe.concurrent.each(SERVERS)("on $name", { timeout: 300_000 }, ({ Server, changes }) => {
  const newScene = useScenes(Server);

  it.sequential("trains on the Inbox and Junk, and changes neither", async (test) => {
    const { box, learned, expectMail } = await newScene(test);
    expect(await learned()).toMatchObject(TRAINED);
    await expectMail({});
    expect((await box.messages("INBOX")).flatMap(({ flags }) => flags)).toEqual(
      Array(TRAINED.ham).fill("\\Seen"),
    );
    expect((await box.messages("Junk")).flatMap(({ flags }) => flags)).toEqual([]);
  });

  it.sequential(
    "moves new spam once, and touches neither good mail nor what the user marked deleted",
    async (test) => {
      const { box, mail, spambroom, learned, expectMail } = await newScene(test);
      const [spams, ham, deleted] = [mail.spams(3), mail.ham(), mail.ham()];
      await box.append("INBOX", deleted, ["\\Deleted"]);
      await box.appendAll("INBOX", [spams[0], ham, spams[1], spams[2]]);

      expect(await spambroom("sweep")).toMatchObject({ moved: 3 });
      expect(await spambroom("sweep")).toMatchObject({ scanned: 0, moved: 0 });
      await expectMail({ inbox: [ham, deleted], junk: spams });
      expect((await box.find("INBOX", ham)).flags).toEqual([]);
      expect((await box.find("INBOX", deleted)).flags).toEqual(["\\Deleted"]);
      const { flags } = await box.find("Junk", spams[0]);
      expect(flags).toContain("spambroom-moved");
      expect(flags.filter((flag) => flag.startsWith("\\"))).toEqual([]);
      expect(await learned()).toMatchObject(TRAINED);
    },
  );

  it.sequential("undoes one move by its id and a whole sweep, and moves neither again", async (test) => {
    const { box, mail, spambroom, history, learned, expectMail } = await newScene(test);
    const [chosen, others, deleted] = [mail.spam(), mail.spams(2), mail.spam()];
    await box.append("INBOX", chosen);
    await spambroom("sweep");
    const [{ id }] = await history("moved");
    await box.appendAll("INBOX", others);
    await spambroom("sweep");
    await box.append("Junk", deleted, ["\\Deleted"]);
    await expectMail({ junk: [chosen, ...others, deleted] });

    await spambroom("undo");
    await expectMail({ inbox: others, junk: [chosen, deleted] });
    await spambroom("undo", String(id));
    await spambroom("sweep", "--existing");
    await expectMail({ inbox: [chosen, ...others], junk: [deleted] });
    // Only an undo by id is a verdict.
    expect(await learned()).toMatchObject({ ham: TRAINED.ham + 1 });
  });

  it.sequential(
    "keeps a rescued message in the Inbox though its sender is blocked, and learns from it",
    async (test) => {
      const { box, product, mail, spambroom, history, learned, expectMail } = await newScene(test);
      const from = "news@blocked.example";
      const [rescued, next] = [mail.ham({ from, subject: "wanted after all" }), mail.ham({ from })];
      await product.ok(["block", from]);
      await box.append("INBOX", rescued);
      await spambroom("sweep");
      await box.move(rescued, "Junk", "INBOX");

      await spambroom("sweep");
      await box.append("INBOX", next);
      await spambroom("sweep", "--existing");
      await expectMail({ inbox: [rescued], junk: [next] });
      expect(await history("corrected")).toMatchObject([{ subject: "wanted after all" }]);
      expect(await learned()).toMatchObject({ ...TRAINED, ham: TRAINED.ham + 1 });
    },
  );

  it.sequential(
    "keeps a message that the provider junked and the user rescued between two sweeps",
    async (test) => {
      const { box, mail, spambroom, expectMail } = await newScene(test);
      const [rescued, spam] = mail.spams(2);
      await spambroom("sweep");
      await box.append("Junk", rescued);
      await box.addFlags("Junk", rescued, ["\\Seen"]);
      await box.move(rescued, "Junk", "INBOX");

      await spambroom("sweep");
      await expectMail({ inbox: [rescued] });
      await box.append("INBOX", spam);
      await spambroom("sweep");
      await expectMail({ inbox: [rescued], junk: [spam] });
    },
  );

  it.sequential(
    "takes neither the deletion of Junk's newest message nor an emptied Junk for a rescue",
    async (test) => {
      const { box, mail, old, spambroom, history, learned, expectMail } = await newScene(test);
      // Read and alone, it would be held back if the sweep saw a gap in Junk's UIDs.
      async function sweepNewSpam() {
        const spam = mail.spam();
        await box.append("INBOX", spam, ["\\Seen"]);
        await spambroom("sweep");
        return spam;
      }
      await box.erase("Junk", await sweepNewSpam());
      await expectMail({ junk: [await sweepNewSpam(), await sweepNewSpam()] }, "newest deleted");

      await box.empty("Junk");
      old.junk = [];
      await spambroom("sweep");
      await expectMail({ junk: [await sweepNewSpam(), await sweepNewSpam()] }, "emptied");
      expect(await history("corrected")).toEqual([]);
      expect(await learned()).toMatchObject(TRAINED);
    },
  );

  it.sequential("finishes a sweep once after its process is killed at each change it makes", async (test) => {
    const { box, proxy, product, mail, spambroom, history, learned, expectMail } = await newScene(test);
    const [inbox, junk, killedAt] = [[mail.ham()], [], []];
    // A bare EXPUNGE or CLOSE would destroy it.
    await box.append("INBOX", inbox[0], ["\\Seen", "\\Deleted"]);
    for (let nth = 1, killed = true; killed; nth++) {
      const [spams, ham] = [mail.spams(2), mail.ham()];
      await box.appendAll("INBOX", [...spams, ham]);
      inbox.push(ham);
      junk.push(...spams);

      const sweep = product.start(["sweep"], { timeoutMs: 60_000 });
      let seen = 0;
      // The command still reaches the server, which carries it out for a client that is gone.
      proxy.onCommand = (command) => {
        const change = CHANGES_MAIL.exec(command)?.[1];
        if (!change || ++seen !== nth) return;
        killedAt.push(change);
        sweep.child.kill("SIGKILL");
      };
      const finished = await sweep.finished;
      killed = seen >= nth;
      expect(finished).toMatchObject(killed ? { signal: "SIGKILL" } : { code: 0 });
      await until("the server to finish", () => proxy.isIdle);
      proxy.onCommand = () => undefined;

      await spambroom("sweep");
      await expectMail({ inbox, junk }, `killed at change ${nth} of ${killedAt}`);
    }
    expect([...new Set(killedAt)].sort()).toEqual(changes);
    expect((await history("moved")).map(({ pending }) => Boolean(pending))).toEqual(junk.map(() => false));
    expect(await learned()).toMatchObject(TRAINED);
  });
});

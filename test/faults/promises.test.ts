// Seeded interleavings of arrivals, the user's drags and verdicts, sweeps, crashes, quirks of servers, and folders that
// come and go. FAULT_SEEDS=1-50 FAULT_STEPS=100 makes 10,000 steps; FAULT_SEEDS=7 repeats one run.
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { sweepAccount } from "../../src/sweep/sweep.js";
import { SERVERS, useScenes } from "./scene.js";
import { Story } from "./story.js";

const [FIRST, LAST = FIRST] = (process.env.FAULT_SEEDS ?? "1-3").split("-").map(Number);
const SEEDS = Array.from({ length: LAST - FIRST + 1 }, (_, index) => FIRST + index);
const STEPS = Number(process.env.FAULT_STEPS ?? 60);
const YEAR_MS = 365 * 86_400_000;

const STEP = {
  "spam arrives": [8, (x) => x.model.add(x.spam(), "INBOX", { mayJunk: true, due: "judged" })],
  "good mail arrives": [2, (x) => x.model.add(x.ham(), "INBOX", {})],
  "the provider junks spam": [2, (x) => x.deliverToJunk()],
  "old spam is imported": [
    1,
    (x) => x.model.add(x.spam(), "INBOX", {}, { date: new Date(Date.now() - YEAR_MS) }),
  ],
  "spam is answered at once": [1, (x) => x.model.add(x.spam(), "INBOX", {}, { flags: "RS" })],
  "a broken message arrives": [
    1,
    (x) => x.model.add(`\x01 not mail ${x.random()}\r\n`, "INBOX", { mayJunk: true }),
  ],
  "the user marks mail deleted": [
    1,
    (x) => x.model.add(x.ham(), "INBOX", { subject: undefined }, { flags: "ST" }),
  ],
  "the user rescues": [4, (x) => x.drag("junk", "inbox")],
  "the user junks": [2, (x) => x.drag("inbox", "junk")],
  "the user junks and rescues": [2, (x) => x.dragToJunkAndBack()],
  "the user trashes spam": [1, (x) => x.drag("junk", "trash")],
  "the user files mail": [2, (x) => x.file("inbox")],
  "the user rescues into Archive": [3, (x) => x.file("junk")],
  "the user junks filed mail": [1, (x) => x.drag("archive", "junk")],
  "the user takes mail out of Archive": [2, (x) => x.takeOutOfArchive()],
  "the user erases a copy": [1, (x) => x.eraseCopy()],
  "a verdict": [2, (x) => x.say("at once")],
  "a verdict waits": [3, (x) => x.say("waiting")],
  "a verdict is queued": [2, (x) => x.say("queued")],
  "a queued verdict arrives": [2, (x) => x.deliverQueued()],
  "a verdict is taken back": [1, (x) => x.takeBackVerdict()],
  "the server renumbers": [2, (x) => x.renumber()],
  "a junk folder appears": [1, (x) => x.createJunkFolder()],
  "Junk is renamed": [1, (x) => x.renameJunkFolder()],
  "a junk folder vanishes": [1, (x) => x.deleteJunkFolder()],
  sweep: [7, (x) => x.sweep()],
  "a sweep crashes": [5, (x) => x.run(sweepAccount, { passing: x.crash() })],
  "a sweep meets a fault": [5, async (x) => x.run(sweepAccount, { passing: await x.passingFault() })],
  undo: [1, (x) => x.undoSweep()],
  "undo by id": [1, (x) => x.undoById()],
  "an undo crashes": [1, (x) => x.undoSweep(x.crash())],
  "days pass": [1, (x) => x.rest()],
};
const WEIGHTED = Object.entries(STEP).flatMap(([name, [weight]]) => Array(weight).fill(name));

describe.each(SERVERS)("on a server with $kind", { timeout: 600_000 }, ({ capabilities }) => {
  const newScene = useScenes(capabilities);

  it.each(SEEDS)("keeps the six promises after every step, seed %i", async (seed) => {
    // Each kind of server gets stories of its own.
    const story = new Story(await newScene(seed), capabilities ? -seed : seed);
    vi.useFakeTimers({ toFake: ["Date"], shouldAdvanceTime: true });
    onTestFinished(() => void vi.useRealTimers());
    const drawn = Array.from({ length: STEPS }, () => story.pick(WEIGHTED));
    const taken = [];
    for (const name of ["spam arrives", "sweep", ...drawn, "days pass"]) {
      taken.push(`${taken.length} ${name}`);
      story.passTime();
      try {
        await STEP[name][1](story);
        story.model.note(taken.at(-1));
      } catch (error) {
        error.message += `${story.model.trailOf(error.message)}\nwith ${story.quirks.join(", ")}\nafter: ${taken.join(", ")}`;
        throw error;
      }
    }
    expect(story.model.moves.junk).toBeGreaterThan(0);
  });
});

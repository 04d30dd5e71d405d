import { existsSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { until } from "../../scripts/support/processes.js";
import { parseSettings } from "../../src/config/settings.js";
import { buildCheckpoint } from "../../src/model/build.js";
import { packExcerpt } from "../../src/model/packing.js";
import { scratchFolder, startScript } from "../store/scratch.js";
import { history, judgements, open, trained, weightFiles } from "./made-up-model.js";

vi.mock("node:os", { spy: true });

// For a parent in a process of its own, which can be killed, and whose only child is the builder.
const OPEN = `
  const { parseSettings } = await built("config/settings.js");
  const model = (await built("model/model.js")).openModel(null, parseSettings({}));
  const child = () => process._getActiveHandles().find((handle) => handle.spawnargs);`;

function newHome() {
  const home = scratchFolder();
  const run = (script) => startScript(OPEN + script, { SPAMBROOM_HOME: home });
  return { folder: join(home, "data", "standalone"), run };
}

/** Enough that its build is still running long after its first report. */
function largeHome(length = 20_000) {
  const home = newHome();
  const packed = history.map((example) => ({ ...example, excerpt: packExcerpt(example.excerpt) }));
  const copies = Array.from({ length }, (_, at) => ({
    ...packed[at % 180],
    fingerprint: String(at),
  }));
  open(home.folder).store(copies);
  return home;
}

function hasEnded(pid) {
  try {
    process.kill(pid, 0);
    // An orphan stays a zombie where nothing reaps it, as in a container.
    return existsSync("/proc") && /\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return true;
  }
}

test("builds the same model in a child process, and lets two rebuilds take turns", async () => {
  const { folder, run } = newHome();
  const model = open(folder);
  model.store(history);
  const { stdout, stderr } = await run(`
    const builders = new Set();
    const onProgress = () => child() && builders.add(child().pid);
    await Promise.all([model.rebuild({ onProgress }), model.rebuild({ onProgress })]);
    console.log(builders.size <= 1, model.needsRebuild);`).finished;
  expect(stderr + stdout).toBe("true false\n");
  expect(judgements(model)).toEqual(judgements(await trained()));
});

test("builds the same model from features that threads have shared", async () => {
  const [shared, alone] = [largeHome(6000), largeHome(6000)];
  expect((await shared.run("await model.rebuild();").finished).stderr).toBe("");
  // The build of a machine with one core, which starts no threads.
  const cores = vi.mocked(availableParallelism).mockReturnValueOnce(1);
  const { classifier, tokens } = parseSettings({});
  await buildCheckpoint({ folder: alone.folder, options: { classifier, tokens } }, () => {});
  expect(cores).toHaveBeenCalled();
  expect(judgements(open(shared.folder))).toEqual(judgements(open(alone.folder)));
});

test("stops when told to, when its model is closed, and when its child is killed", async () => {
  const { folder, run } = largeHome();
  const { stdout, stderr } = await run(`
    const attempt = (options) => model.rebuild(options).catch((error) => console.log(error.message.split("\\n")[0]));
    const stop = new AbortController();
    await attempt({ signal: stop.signal, onProgress: () => stop.abort(new Error("enough")) });
    await attempt({ onProgress: () => child()?.kill("SIGKILL") });
    await attempt({ onProgress: () => model.close() });`).finished;
  expect(stderr).toBe("");
  expect(stdout.split("\n")).toEqual([
    "enough",
    "Building the model ended early (SIGKILL).",
    expect.stringMatching(/aborted/),
    "",
  ]);
  expect(weightFiles(folder)).toEqual([]);
});

test("ends with its parent, and leaves no lock behind", async () => {
  const { folder, run } = largeHome();
  const { stdout } = await run(`
    const { writeSync } = await import("node:fs");
    await model.rebuild({ onProgress() { writeSync(1, String(child().pid)); process.kill(process.pid, "SIGKILL"); } });`)
    .finished;
  expect(stdout).toMatch(/^[1-9]\d*$/);
  await until("the builder to end", () => hasEnded(Number(stdout)));
  expect(weightFiles(folder)).toEqual([]);
  const model = open(folder, { maxExamples: 100 });
  await model.rebuild();
  expect(model.needsRebuild).toBe(false);
});

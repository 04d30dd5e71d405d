import { threadId } from "node:worker_threads";
import { expect, it } from "vitest";
import { mapInThreads } from "../../src/threads/pool.js";
import task from "./sample-task.js";

const EAGER = { startAfter: 0, threads: 2 };

/** Counts up until `enough`, and then a little further. */
function* countUntil(enough: () => boolean, taken = { count: 0 }) {
  const deadline = Date.now() + 60_000;
  while (!enough() && Date.now() < deadline) yield taken.count++;
  for (let more = 0; more < 200; more++) yield taken.count++;
}

it("shares the work, keeps the order and reads only a little ahead", async () => {
  const threads = new Set<number>();
  const taken = { count: 0 };
  let next = 0;
  let furthestAhead = 0;
  for await (const output of mapInThreads(
    task,
    {},
    countUntil(() => threads.size === 3, taken),
    EAGER,
  )) {
    if (output.input !== next++) expect.fail(`${output.input} is out of order`);
    threads.add(output.threadId);
    furthestAhead = Math.max(furthestAhead, taken.count - next);
  }
  expect(threads.size).toBe(3);
  expect(next).toBe(taken.count);
  expect(furthestAhead).toBeLessThan(30);
});

it("stays in the calling thread for a few inputs", async () => {
  const outputs = [];
  for await (const output of mapInThreads(task, {}, [1, 2, 3])) outputs.push(output);
  expect(outputs).toEqual([1, 2, 3].map((input) => ({ input, threadId })));
});

it("hands every input over to one worker when asked, also while that is starting", async () => {
  const outputs = [];
  for await (const output of mapInThreads(task, {}, [1, 2, 3], { ...EAGER, handOver: true }))
    outputs.push(output);
  expect(outputs).toEqual([1, 2, 3].map((input) => ({ input, threadId: outputs[0].threadId })));
  expect(outputs[0].threadId).not.toBe(threadId);
});

it("loses nothing when the workers die", async () => {
  const died = new Int32Array(new SharedArrayBuffer(4));
  const taken = { count: 0 };
  let next = 0;
  const inputs = countUntil(() => Atomics.load(died, 0) === 1, taken);
  for await (const { input } of mapInThreads(task, { killsWorkers: died }, inputs, EAGER)) {
    if (input !== next++) expect.fail(`${input} is out of order`);
  }
  expect([died[0], next]).toEqual([1, taken.count]);
});

it("throws the task's own error, and closes the inputs", async () => {
  const inputs = countUntil(() => false);
  const drain = async () => {
    for await (const output of mapInThreads(task, { throwsAt: 50 }, inputs, EAGER))
      expect(output.input).toBeLessThan(50);
  };
  await expect(drain()).rejects.toThrow(new RangeError("cannot do 50"));
  expect(inputs.next().done).toBe(true);
});

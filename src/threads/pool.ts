import { availableParallelism } from "node:os";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Task, Work } from "./task.js";
import { Thread } from "./thread.js";

export interface PoolOptions<Input> {
  /** How many inputs are done before any thread is started, since starting one costs about 0.1 s. */
  startAfter?: number;
  /** Worker threads besides the calling one. */
  threads?: number;
  /**
   * Leaves the inputs to one worker, for a caller that has as much to do with the outputs. Every thread that
   * runs the task must first compile it, which over a few thousand messages costs more than sharing gains.
   */
  handOver?: boolean;
  /** Picks inputs that are too large to be worth copying, or to have several of in memory. */
  keepHere?(input: Input): boolean;
}

interface Job<Output> {
  isDone: boolean;
  output(): Output | Promise<Output>;
}

/** More would wait for the calling thread, which reads the inputs and uses the outputs, and cost memory. */
const MAX_THREADS = 3;
const JOBS_PER_THREAD = 8;
/** Enough to keep the worker busy while the caller waits for a server. */
const JOBS_HANDED_OVER = 32;

/**
 * Runs a task on every input, on several cores, and yields the outputs in order. An input should be about
 * 10 to 30 ms of work. The calling thread takes those that no worker has room for, and those of a worker
 * that failed, so an error surfaces as it would without threads. Only a few inputs are read ahead, and
 * none while the caller is handling an output.
 */
export async function* mapInThreads<Setup, Input, Output>(
  task: Task<Setup, Input, Output>,
  setup: Setup,
  inputs: AsyncIterable<Input> | Iterable<Input>,
  {
    startAfter = 8,
    threads = Math.min(availableParallelism() - 1, MAX_THREADS),
    handOver = false,
    keepHere,
  }: PoolOptions<Input> = {},
): AsyncGenerator<Output> {
  const threadCount = handOver ? Math.min(threads, 1) : threads;
  const pool: Thread<Input, Output>[] = [];
  const jobs: Job<Output>[] = [];
  let work: Work<Input, Output> | undefined;
  let seen = 0;
  const runHere = async (input: Input): Promise<Output> => (work ??= await task.start(setup))(input);
  const startThreads = (): void => {
    while (pool.length < threadCount) pool.push(new Thread(task.url, setup));
  };
  const accepts = (thread: Thread<Input, Output>): boolean => (handOver ? thread.isAlive : thread.hasRoom);
  try {
    if (startAfter === 0) startThreads();
    for await (const input of inputs) {
      if (seen++ === startAfter) startThreads();
      const thread = keepHere?.(input) ? undefined : pool.find(accepts);
      if (thread) jobs.push(delegate(thread, input, runHere));
      else {
        const output = await runHere(input);
        jobs.push({ isDone: true, output: () => output });
        // Lets in the workers' answers, and whatever else the process has to attend to.
        await nextTurn();
      }
      const mostAhead = handOver && thread ? JOBS_HANDED_OVER : JOBS_PER_THREAD * (pool.length + 1);
      while (jobs[0]?.isDone || jobs.length > mostAhead) yield jobs.shift()!.output();
    }
    while (jobs.length > 0) yield jobs.shift()!.output();
  } finally {
    await Promise.all(pool.map((thread) => thread.stop()));
  }
}

function delegate<Input, Output>(
  thread: Thread<Input, Output>,
  input: Input,
  runHere: Work<Input, Output>,
): Job<Output> {
  const answer = thread.run(input).finally(() => (job.isDone = true));
  const job: Job<Output> = {
    isDone: false,
    output: async () => ((await answer) ?? { output: await runHere(input) }).output,
  };
  return job;
}

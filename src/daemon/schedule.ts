import { createTask, validate } from "node-cron";
import { parseSettings } from "../config/settings.js";
import { log } from "../log/log.js";

/** Timers stand still while the machine sleeps, and miss a clock that is set. So the clock is read this often. */
const LONGEST_WAIT_MS = 60_000;

/** When the expression is next due. In UTC, since local time skips or repeats an hour at a clock change. */
function nextDue(expression: string): number {
  const task = createTask(expression, () => {}, { timezone: "UTC" });
  try {
    return Number(task.getNextRuns(1)[0]);
  } finally {
    void task.destroy();
  }
}

export function scheduleProblem(expression: string): string | undefined {
  try {
    // An expression such as "0 0 31 2 *" is well formed and never due.
    if (validate(expression) && nextDue(expression) > 0) return undefined;
  } catch {
    // Worded below.
  }
  return `sweep.schedule, "${expression}", is not a cron expression that ever comes due.`;
}

/**
 * Calls `onTick` on the cron schedule, until the returned function is called. The timer is not node-cron's,
 * which drops a tick that is a second late, and spins through the local clock's repeated hour even in UTC.
 */
export function startSchedule(expression: string, onTick: () => void): () => void {
  const problem = scheduleProblem(expression);
  const used = problem ? parseSettings({}).sweep.schedule : expression;
  if (problem) log.error(`${problem} Sweeping on "${used}" instead.`);
  let timer: NodeJS.Timeout;
  const wait = (): void => {
    const due = nextDue(used);
    const checkClock = (): void => {
      if (Date.now() >= due) onTick();
      wait();
    };
    timer = setTimeout(checkClock, Math.min(due - Date.now(), LONGEST_WAIT_MS));
  };
  wait();
  return () => clearTimeout(timer);
}

const CHECK_EVERY_MS = 5000;
const SHORTEST_SLEEP_MS = 30_000;

/** Node is not told when the machine sleeps. Calls `onWake` when the clock has jumped between two checks. */
export function watchForSleep(onWake: () => void): () => void {
  let checkedAt = Date.now();
  const timer = setInterval(() => {
    const gap = Date.now() - checkedAt;
    checkedAt += gap;
    if (Math.abs(gap) > SHORTEST_SLEEP_MS) onWake();
  }, CHECK_EVERY_MS);
  return () => clearInterval(timer);
}

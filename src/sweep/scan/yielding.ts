import { setImmediate as nextTurn } from "node:timers/promises";

/** The longest stretch of work between two turns of the event loop, which also serves the local API. */
const SLICE_MS = 10;

/** Maps in order, and lets the event loop turn now and then. */
export async function mapYielding<In, Out>(
  items: In[],
  work: (item: In) => Out | Promise<Out>,
): Promise<Out[]> {
  const results: Out[] = [];
  let sliceStart = performance.now();
  for (const item of items) {
    results.push(await work(item));
    if (performance.now() - sliceStart < SLICE_MS) continue;
    await nextTurn();
    sliceStart = performance.now();
  }
  return results;
}

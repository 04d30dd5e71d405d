import type { Target } from "./targets.js";

export const PACK_LIMIT_MS = 10 * 60_000;

/** One download to make. */
export interface Job {
  target: Target;
  version: string;
  /** An empty folder to work in. */
  scratch: string;
  /** The download's path, without its ending. */
  stem: string;
}

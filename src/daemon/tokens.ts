import { createHash, randomBytes } from "node:crypto";
import { log } from "../log/log.js";

/** Noting every use would make every request wait for the disk. */
const LAST_USE_PRECISION_MS = 3_600_000;

export function newToken(): string {
  return randomBytes(32).toString("base64url");
}

/** Secrets are looked up by their hash, so the time a comparison takes says nothing about them. */
export function hashOf(secret: string): string {
  return createHash("sha256").update(secret).digest("hex");
}

/** Runs `write` if the last use that was noted is old. */
export function noteUse(usedAt: number, now: number, write: () => void): void {
  try {
    if (now - usedAt > LAST_USE_PRECISION_MS) write();
  } catch (error) {
    // On a full disk the client must still get through, to show that very error.
    log.debug("The use of an API token could not be noted", { error });
  }
}

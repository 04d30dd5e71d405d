import type { Remedy } from "../daemon/page/types.js";
import { messageOf } from "../errors.js";
import { describeInstallationError } from "./installation.js";

export type Check =
  | "settings"
  | "files"
  | "connection"
  | "sign-in"
  | "capabilities"
  | "folders"
  | "model"
  | "sweeps"
  | "daemon"
  | "pairing";

/** A `warning` limits what Spambroom can do. A `failure` stops its work or exposes private data. */
export interface Finding {
  check: Check;
  account: string | null;
  status: "ok" | "warning" | "failure";
  message: string;
  /** Set unless all is well. */
  fix: string | null;
  /** The fix for someone who has the page and no terminal, where that differs. */
  onPage?: OnPage;
}

export interface OnPage {
  fix?: string;
  remedy?: Remedy;
}

export function ok(check: Check, message: string): Finding {
  return { check, account: null, status: "ok", message, fix: null };
}

export function warning(check: Check, message: string, fix: string, onPage?: OnPage): Finding {
  return { check, account: null, status: "warning", message, fix, onPage };
}

export function failure(check: Check, message: string, fix: string, onPage?: OnPage): Finding {
  return { check, account: null, status: "failure", message, fix, onPage };
}

/** Errors for the user say what happened and then, in their last line, what to do. */
export function failureFrom(check: Check, error: unknown, usualFix: string): Finding {
  const lines = messageOf(describeInstallationError(error)).split("\n");
  const fix = lines.length > 1 ? lines.pop() : undefined;
  return failure(check, lines.map((line) => line.trim()).join(" "), fix ?? usualFix);
}

/** A check that breaks is a finding, and the others still run. */
export async function attempt(check: Check, look: () => Finding[] | Promise<Finding[]>): Promise<Finding[]> {
  try {
    return await look();
  } catch (error) {
    return [failureFrom(check, error, 'Look for the cause with "spambroom logs --level error".')];
  }
}

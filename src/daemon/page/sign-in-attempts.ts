import { randomUUID } from "node:crypto";
import { ApiError } from "../api/error.js";
import type { SignInAttempt } from "./sign-in-attempt.js";

/** An attempt holds a password and a connection, so one that the user has walked away from is dropped. */
const LIFE_MS = 30 * 60_000;
const MAX_ATTEMPTS = 8;

/** The sign-ins that are under way. */
export class SignInAttempts {
  private readonly byId = new Map<string, SignInAttempt>();

  add(attempt: SignInAttempt): string {
    const [oldest] = this.byId.keys();
    if (oldest && this.byId.size >= MAX_ATTEMPTS) this.end(oldest);
    const id = randomUUID();
    this.byId.set(id, attempt);
    setTimeout(() => this.end(id), LIFE_MS).unref();
    return id;
  }

  get(id: string): SignInAttempt {
    const attempt = this.byId.get(id);
    if (attempt) return attempt;
    throw new ApiError("not-found", "This sign-in has ended, and nothing was stored. Sign in again.");
  }

  end(id: string): void {
    this.byId.get(id)?.end();
    this.byId.delete(id);
  }
}

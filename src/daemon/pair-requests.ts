import { randomInt, randomUUID } from "node:crypto";
import { printable } from "../printable.js";
import type { PairingAnswer } from "./api/types.js";
import type { Pairing } from "./pairing.js";
import { hashOf, newToken } from "./tokens.js";

const LIFE_MS = 10 * 60_000;
const MAX_REQUESTS = 5;

/** What the page shows. The client shows `number` too, so that the user can tell its request from another's. */
export interface PairRequest {
  id: string;
  client: string;
  number: string;
}

interface Kept extends PairRequest {
  expiresAt: number;
  state: "waiting" | "allowed" | "refused";
}

/** Clients that ask to be paired, until the user answers on the page and the client fetches the answer. */
export class PairRequests {
  private readonly bySecret = new Map<string, Kept>();

  constructor(private readonly pairing: Pairing) {}

  /** Anyone on the machine may ask, so the oldest request makes room. */
  ask(client: string, now = Date.now()): { secret: string; number: string } {
    const [oldest] = this.current(now).keys();
    if (oldest && this.bySecret.size >= MAX_REQUESTS) this.bySecret.delete(oldest);
    const [secret, number] = [newToken(), String(randomInt(1000, 10_000))];
    const request = { id: randomUUID(), client: printable(client), number };
    this.bySecret.set(hashOf(secret), { ...request, expiresAt: now + LIFE_MS, state: "waiting" });
    return { secret, number };
  }

  waiting(now = Date.now()): PairRequest[] {
    return [...this.current(now).values()]
      .filter(({ state }) => state === "waiting")
      .map(({ id, client, number }) => ({ id, client, number }));
  }

  /** False if the request no longer waits. */
  answer(id: string, allow: boolean, now = Date.now()): boolean {
    const request = [...this.current(now).values()].find((each) => each.id === id);
    if (request?.state !== "waiting") return false;
    request.state = allow ? "allowed" : "refused";
    return true;
  }

  poll(secret: string, now = Date.now()): PairingAnswer {
    const request = this.current(now).get(hashOf(secret));
    if (request?.state !== "allowed") return { state: request?.state ?? "expired" };
    const token = this.pairing.admit(request.client, now);
    this.bySecret.delete(hashOf(secret));
    return { state: "allowed", token };
  }

  private current(now: number): Map<string, Kept> {
    for (const [hash, { expiresAt }] of this.bySecret) if (expiresAt <= now) this.bySecret.delete(hash);
    return this.bySecret;
  }
}

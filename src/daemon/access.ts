import type { Caller } from "./api/server.js";
import { Browsers } from "./page/browsers.js";
import { PairRequests } from "./pair-requests.js";
import { Pairing } from "./pairing.js";

/** Who may use the daemon: paired clients, those that ask to be, and signed-in browsers. */
export class Access {
  readonly pairing = new Pairing();
  readonly requests = new PairRequests(this.pairing);
  readonly browsers: Browsers;

  constructor() {
    try {
      this.browsers = new Browsers();
    } catch (error) {
      this.pairing.close();
      throw error;
    }
  }

  callerWith(token: string): Caller {
    if (this.pairing.accepts(token)) return "client";
    return this.browsers.idOf(token) === undefined ? "anyone" : "browser";
  }

  close(): void {
    this.pairing.close();
    this.browsers.close();
  }
}

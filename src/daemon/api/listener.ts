import { messageOf } from "../../errors.js";
import { log } from "../../log/log.js";
import { Pairing } from "../pairing.js";
import { type DaemonView, handlersFor } from "./handlers.js";
import { type ApiServer, startApiServer } from "./server.js";

/** Keeps the API on the port that is wanted. A failure is reported, and stops nothing else. */
export class ApiListener {
  error: string | null = null;
  private server: ApiServer | undefined;
  private pairing: Pairing | undefined;
  private lastChange = Promise.resolve();

  constructor(private readonly daemon: DaemonView) {}

  get port(): number | null {
    return this.server?.port ?? null;
  }

  /** `null` stops it. Asking for the same port again is the way to retry. */
  listenOn(port: number | null): Promise<void> {
    return (this.lastChange = this.lastChange.then(() => this.change(port)));
  }

  private async change(port: number | null): Promise<void> {
    if (port !== null && port === this.port) return;
    const reported = this.error;
    this.error = null;
    await this.server?.close();
    this.pairing?.close();
    this.server = this.pairing = undefined;
    if (port === null) return;
    try {
      const pairing = (this.pairing = new Pairing());
      const handlers = handlersFor(this.daemon, pairing);
      this.server = await startApiServer({ port, handlers, accepts: (token) => pairing.accepts(token) });
      log.info(`The add-on's API listens on 127.0.0.1:${port}.`);
    } catch (error) {
      this.error = messageOf(error);
      if (this.error !== reported) log.error(this.error);
    }
  }
}

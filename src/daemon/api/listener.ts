import { messageOf } from "../../errors.js";
import { log } from "../../log/log.js";
import { Access } from "../access.js";
import { type PageDaemon, pageEndpoints } from "../page/routes.js";
import type { ClientRoute, Endpoint, Handlers } from "./endpoint.js";
import { originOf } from "./guards.js";
import { handlersFor } from "./handlers.js";
import { openEndpoints } from "./open-routes.js";
import { parseRequest, ROUTES } from "./requests.js";
import { type ApiOptions, type ApiServer, startApiServer } from "./server.js";

const LOOPBACK = "127.0.0.1";
const EVERYWHERE = ["0.0.0.0", "::"];

export interface Listening {
  port: number;
  address: string;
  hosts: string[];
}

export function clientEndpoints(handlers: Handlers): Record<string, Endpoint> {
  const endpointOf =
    <R extends ClientRoute>(route: R): Endpoint =>
    (input, token) =>
      handlers[route](parseRequest(route, input), token);
  return Object.fromEntries(ROUTES.map((route) => [route, endpointOf(route)]));
}

/** Keeps the page and the API where they are wanted. A failure is reported, and stops nothing else. */
export class ApiListener {
  error: string | null = null;
  private listening: Listening | null = null;
  private servers: ApiServer[] = [];
  private access: Access | undefined;
  private lastChange = Promise.resolve();

  constructor(private readonly daemon: PageDaemon) {}

  get port(): number | null {
    return this.listening?.port ?? null;
  }

  /** Where other devices find the page, if they do. */
  get publicOrigin(): string | null {
    const [host] = this.listening?.hosts ?? [];
    return host === undefined ? null : originOf(host);
  }

  /** `null` stops it. Asking for the same again is the way to retry. */
  listenOn(wanted: Listening | null): Promise<void> {
    return (this.lastChange = this.lastChange.then(() => this.change(wanted)));
  }

  private async change(wanted: Listening | null): Promise<void> {
    if (wanted && wanted.port === this.port && wanted.address === this.listening?.address) {
      this.listening = wanted;
      return;
    }
    const reported = this.error;
    this.error = null;
    await this.stop();
    if (wanted === null) return;
    try {
      await this.start(wanted);
    } catch (error) {
      await this.stop();
      this.error = messageOf(error);
      if (this.error !== reported) log.error(this.error);
    }
  }

  private async start(wanted: Listening): Promise<void> {
    const access = (this.access = new Access());
    const options: ApiOptions = {
      port: wanted.port,
      hosts: () => this.listening?.hosts ?? [],
      endpoints: {
        anyone: openEndpoints(this.daemon.version, access),
        client: clientEndpoints(handlersFor(this.daemon, access.pairing)),
        browser: pageEndpoints(this.daemon, access, this),
      },
      callerWith: (token) => access.callerWith(token),
    };
    // The add-on and "spambroom open" always look on loopback.
    const addresses = new Set(EVERYWHERE.includes(wanted.address) ? [] : [LOOPBACK]).add(wanted.address);
    for (const address of addresses) this.servers.push(await startApiServer({ ...options, address }));
    this.listening = wanted;
    log.info(`The page and the API listen on ${[...addresses].join(" and ")}, port ${wanted.port}.`);
  }

  private async stop(): Promise<void> {
    await Promise.all(this.servers.splice(0).map((server) => server.close()));
    this.access?.close();
    this.access = undefined;
    this.listening = null;
  }
}

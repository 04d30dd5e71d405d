import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { codeOf, messageOf, UserError } from "../../errors.js";
import { log } from "../../log/log.js";
import { readJsonBody } from "./body.js";
import { ApiError } from "./error.js";
import { bearerToken, refuseWebPages } from "./guards.js";
import { parseRequest, ROUTES } from "./requests.js";
import {
  API_PREFIX,
  ERROR_STATUS,
  MAX_BODY_BYTES,
  type ErrorBody,
  type RequestOf,
  type ResponseOf,
  type Route,
} from "./types.js";

export type Handlers = {
  [R in Route]: (request: RequestOf<R>, token: string) => ResponseOf<R> | Promise<ResponseOf<R>>;
};

interface ApiOptions {
  port: number;
  handlers: Handlers;
  accepts(token: string): boolean;
}

export interface ApiServer extends AddressInfo {
  close(): Promise<void>;
}

/** All that a caller without a token can make the daemon hold. */
const MAX_PAIRING_BYTES = 1024;
const MAX_CONNECTIONS = 256;

function dispatch<R extends Route>(handlers: Handlers, route: R, input: unknown, token: string): unknown {
  return handlers[route](parseRequest(route, input), token);
}

async function answer(request: IncomingMessage, { handlers, accepts }: ApiOptions): Promise<unknown> {
  refuseWebPages(request);
  const [path, ...query] = (request.url ?? "").split("?");
  const route = ROUTES.find((known) => known.replace(" ", ` ${API_PREFIX}`) === `${request.method} ${path}`);
  const token = bearerToken(request);
  const isPairing = route === "POST /pair";
  if (!isPairing && !accepts(token)) {
    throw new ApiError("unauthorized", 'This client is not paired. Run "spambroom pair" for a code.');
  }
  if (!route) throw new ApiError("not-found", `There is no such route. All begin with ${API_PREFIX}/.`);
  const input =
    request.method === "GET"
      ? Object.fromEntries(new URLSearchParams(query.join("?")))
      : await readJsonBody(request, isPairing ? MAX_PAIRING_BYTES : MAX_BODY_BYTES);
  return dispatch(handlers, route, input, token);
}

function send(response: ServerResponse, status: number, body: unknown): void {
  const json = JSON.stringify(body);
  response.writeHead(status, {
    "content-type": "application/json; charset=utf-8",
    "content-length": Buffer.byteLength(json),
    "cache-control": "no-store",
    "x-content-type-options": "nosniff",
  });
  response.end(json);
}

async function serve(request: IncomingMessage, response: ServerResponse, options: ApiOptions): Promise<void> {
  try {
    send(response, 200, await answer(request, options));
  } catch (error) {
    const code = error instanceof ApiError ? error.code : "failed";
    const message = messageOf(error);
    if (code === "failed") log.error(`An API request failed: ${message}`);
    else log.debug(`An API request was refused: ${message}`);
    send(response, ERROR_STATUS[code], { error: { code, message } } satisfies ErrorBody);
  }
}

export async function startApiServer(options: ApiOptions): Promise<ApiServer> {
  // Clients drop an unused connection sooner, so none sends into one that is just being closed.
  const limits = { headersTimeout: 10_000, requestTimeout: 30_000, keepAliveTimeout: 120_000 };
  const server = createServer(limits, (request, response) => void serve(request, response, options));
  server.maxConnections = MAX_CONNECTIONS;
  try {
    await once(server.listen(options.port, "127.0.0.1"), "listening");
  } catch (error) {
    const cause = codeOf(error) === "EADDRINUSE" ? "another program uses it" : messageOf(error);
    throw new UserError(
      `The add-on's API cannot listen on port ${options.port}: ${cause}. Sweeping goes on.\n` +
        `Choose another port with "spambroom config set api.port PORT".`,
    );
  }
  server.on("error", (error) => log.error(`The API could not accept a connection: ${error.message}`));
  return {
    ...(server.address() as AddressInfo),
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}

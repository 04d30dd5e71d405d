import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { codeOf, messageOf, UserError } from "../../errors.js";
import { log } from "../../log/log.js";
import { pageFile } from "../page/files.js";
import { readJsonBody } from "./body.js";
import type { Endpoint } from "./endpoint.js";
import { ApiError } from "./error.js";
import { bearerToken, GUARD_HEADERS, refuseOtherSites } from "./guards.js";
import { API_PREFIX, ERROR_STATUS, MAX_BODY_BYTES, type ErrorBody } from "./types.js";

/** A signed-in browser may do all that a paired client may, and manage accounts too. */
export type Caller = "anyone" | "client" | "browser";

export interface ApiOptions {
  port: number;
  address?: string;
  /** Names besides loopback's under which it answers. */
  hosts?(): string[];
  /** By the least caller who may use them, and then by "METHOD path". */
  endpoints: Record<Caller, Record<string, Endpoint>>;
  callerWith(token: string): Caller;
}

export interface ApiServer extends AddressInfo {
  close(): Promise<void>;
}

/** All that a caller without a token can make the daemon hold. */
const MAX_OPEN_BYTES = 1024;
const MAX_CONNECTIONS = 256;

function endpointFor(route: string, token: string, { endpoints, callerWith }: ApiOptions): Endpoint {
  if (endpoints.anyone[route]) return endpoints.anyone[route];
  const caller = callerWith(token);
  if (caller === "anyone") {
    throw new ApiError("unauthorized", 'This client is not paired. Run "spambroom pair" for a code.');
  }
  if (endpoints.client[route]) return endpoints.client[route];
  if (!endpoints.browser[route])
    throw new ApiError("not-found", `There is no such route. All begin with ${API_PREFIX}/.`);
  if (caller !== "browser") throw new ApiError("forbidden", "Only Spambroom's own page may do this.");
  return endpoints.browser[route];
}

function send(response: ServerResponse, status: number, type: string, body: string | Buffer): void {
  response.writeHead(status, {
    ...GUARD_HEADERS,
    "content-type": `${type}; charset=utf-8`,
    "content-length": Buffer.byteLength(body),
  });
  response.end(body);
}

async function answer(
  request: IncomingMessage,
  response: ServerResponse,
  options: ApiOptions,
): Promise<void> {
  refuseOtherSites(request, options.hosts?.() ?? []);
  const [path = "", ...query] = (request.url ?? "").split("?");
  const file = request.method === "GET" || request.method === "HEAD" ? await pageFile(path) : undefined;
  if (file) return send(response, 200, file.type, file.content);

  const route = `${request.method} ${path.startsWith(`${API_PREFIX}/`) ? path.slice(API_PREFIX.length) : ""}`;
  const token = bearerToken(request);
  const handle = endpointFor(route, token, options);
  const input =
    request.method === "GET"
      ? Object.fromEntries(new URLSearchParams(query.join("?")))
      : await readJsonBody(request, options.endpoints.anyone[route] ? MAX_OPEN_BYTES : MAX_BODY_BYTES);
  send(response, 200, "application/json", JSON.stringify(await handle(input, token)));
}

function refuse(response: ServerResponse, error: unknown): void {
  const code = error instanceof ApiError ? error.code : "failed";
  const message = messageOf(error);
  if (code === "failed") log.error(`An API request failed: ${message}`);
  else log.debug(`An API request was refused: ${message}`);
  const body: ErrorBody = { error: { code, message } };
  send(response, ERROR_STATUS[code], "application/json", JSON.stringify(body));
}

function listenFailure(error: unknown, address: string, port: number): UserError {
  if (codeOf(error) === "EADDRNOTAVAIL") {
    return new UserError(
      `The page and the API cannot listen on ${address}: this machine has no such address. Sweeping goes on.\n` +
        'Choose another with "spambroom config set api.listen ADDRESS".',
    );
  }
  const cause = codeOf(error) === "EADDRINUSE" ? "another program uses it" : messageOf(error);
  return new UserError(
    `The page and the API cannot listen on port ${port}: ${cause}. Sweeping goes on.\n` +
      `Choose another port with "spambroom config set api.port PORT".`,
  );
}

export async function startApiServer(options: ApiOptions): Promise<ApiServer> {
  const { port, address = "127.0.0.1" } = options;
  // Clients drop an unused connection sooner, so none sends into one that is just being closed.
  const limits = { headersTimeout: 10_000, requestTimeout: 30_000, keepAliveTimeout: 120_000 };
  const server = createServer(limits, (request, response) => {
    answer(request, response, options).catch((error: unknown) => refuse(response, error));
  });
  server.maxConnections = MAX_CONNECTIONS;
  try {
    await once(server.listen(port, address), "listening");
  } catch (error) {
    throw listenFailure(error, address, port);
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

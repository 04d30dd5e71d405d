import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";

/** A strict OAuth 2 issuer on loopback: it checks PKCE, and takes each code and refresh token once. */
export class LocalIssuer {
  user = "";
  /** Errors to answer the next token requests with. A number is an HTTP status, an object a whole answer. */
  errors = [];
  /** Whether the user has yet to type the device code. */
  pending = false;
  /** The answer to a request for a device code, in place of one. */
  deviceRefusal;
  /** What the browser is sent back with, in place of a code. */
  pageRefusal;
  /** The registered redirect address, whose port is ignored. Null for a client that has none. */
  redirect = "http://127.0.0.1/";
  rotates = true;
  lifetime = 3600;
  requests = [];
  accessTokens = new Set();
  refreshTokens = new Set();
  #serial = 0;
  #authorization;
  #server = createServer(async (request, response) => {
    const url = new URL(request.url, this.url);
    const fields = Object.fromEntries(new URLSearchParams((await text(request)) || url.search));
    const [status, body, headers] = this.#answer(url.pathname, fields);
    response.writeHead(status, { "content-type": "application/json", ...headers }).end(JSON.stringify(body));
  });

  async start() {
    await once(this.#server.listen(0, "127.0.0.1"), "listening");
    this.url = `http://127.0.0.1:${this.#server.address().port}`;
    return this;
  }

  stop() {
    this.#server.close();
    this.#server.closeAllConnections();
  }

  grant() {
    const serial = ++this.#serial;
    this.accessTokens.add(`access-${serial}`);
    this.refreshTokens.add(`refresh-${serial}`);
    return {
      access_token: `access-${serial}`,
      refresh_token: `refresh-${serial}`,
      expires_in: this.lifetime,
    };
  }

  #answer(path, fields) {
    if (path === "/info") {
      return this.accessTokens.has(fields.token)
        ? [200, { email: this.user }]
        : [401, { error: "invalid_token" }];
    }
    if (fields.client_id !== "my-client") return [401, { error: "invalid_client" }];
    if (/\/device(code)?$/.test(path)) {
      if (this.deviceRefusal) return [400, this.deviceRefusal];
      return [
        200,
        {
          device_code: "device",
          user_code: "ABCD-1234",
          verification_uri: `${this.url}/type`,
          interval: 0.01,
        },
      ];
    }
    if (path.endsWith("/authorize")) return this.#authorize(fields);
    if (fields.device_code && this.pending) return [400, { error: "authorization_pending" }];
    this.requests.push(fields);
    const error = this.errors.shift();
    if (typeof error === "number") return [error, "Down for repairs"];
    if (error) return [400, typeof error === "string" ? { error } : error];
    if (!this.#isValid(fields))
      return [400, { error: "invalid_grant", error_description: "Expired or revoked." }];
    if (fields.refresh_token && !this.rotates) return [200, { ...this.grant(), refresh_token: undefined }];
    this.refreshTokens.delete(fields.refresh_token);
    return [200, this.grant()];
  }

  #authorize(fields) {
    const back = new URL(fields.redirect_uri);
    if (back.href.replace(/:\d+/, "") !== this.redirect) return [400, { error: "AADSTS50011" }];
    this.#authorization = fields;
    back.search = new URLSearchParams({ ...(this.pageRefusal ?? { code: "granted" }), state: fields.state });
    return [302, {}, { location: back.href }];
  }

  #isValid({ grant_type, refresh_token, device_code, code, code_verifier = "", redirect_uri }) {
    if (grant_type === "refresh_token") return this.refreshTokens.has(refresh_token);
    if (grant_type === "urn:ietf:params:oauth:grant-type:device_code") return device_code === "device";
    const asked = this.#authorization;
    this.#authorization = undefined;
    return (
      asked &&
      code === "granted" &&
      redirect_uri === asked.redirect_uri &&
      asked.code_challenge_method === "S256" &&
      asked.code_challenge === createHash("sha256").update(code_verifier).digest("base64url")
    );
  }
}

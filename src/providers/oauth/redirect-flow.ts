import { createHash, randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { UserError } from "../../errors.js";
import { formOf, type OAuthClient, refusalBy, requestTokens, type Tokens } from "./issuer.js";

/** As long as a device code lasts, since the two may be offered together. */
const PATIENCE_MINUTES = 15;

/** Takes the address at which the browser ended. False if it does not belong to this sign-in. */
export type Finish = (address: string) => boolean;

/** RFC 8252 with PKCE: the browser comes back to a port on this machine with a code that only we can redeem. */
export async function signInByRedirect(
  client: OAuthClient & { authorizationUrl: string },
  user: string,
  show: (url: string, finish: Finish) => void,
  signal?: AbortSignal,
): Promise<Tokens> {
  const verifier = randomBytes(32).toString("base64url");
  const state = randomBytes(16).toString("base64url");
  let deliver: (answer: URLSearchParams) => void;
  let giveUp: (error: unknown) => void;
  const returned = new Promise<URLSearchParams>((resolve, reject) => ([deliver, giveUp] = [resolve, reject]));
  const answerIn = (address = ""): URLSearchParams | undefined => {
    const answer = new URLSearchParams(/\?([^#\s]*)/.exec(address)?.[1]);
    // The address of the sign-in page has the state too, and is easily pasted by mistake.
    return answer.get("state") === state && !answer.has("code_challenge") ? answer : undefined;
  };

  const { port, close } = await listen(client.isMicrosoft, (request, response) => {
    const answer = answerIn(request.url);
    response.writeHead(answer ? 200 : 400, {
      "content-type": "text/plain; charset=utf-8",
      connection: "close",
    });
    if (answer) response.once("close", () => deliver(answer));
    response.end(
      answer
        ? "You can close this tab and go back to Spambroom."
        : "This is not the sign-in that Spambroom began.",
    );
  });
  // Microsoft's portal registers http://localhost, which matches any port, and refuses http://127.0.0.1.
  const redirect = client.isMicrosoft ? `http://localhost:${port}` : `http://127.0.0.1:${port}/`;
  const url = new URL(client.authorizationUrl);
  formOf({
    response_type: "code",
    client_id: client.clientId,
    redirect_uri: redirect,
    scope: client.scope,
    state,
    code_challenge: createHash("sha256").update(verifier).digest("base64url"),
    code_challenge_method: "S256",
    login_hint: user,
    // Without these two, Google gives a refresh token only the first time. Asked for consent, Microsoft may
    // demand an administrator's approval even where it was given before.
    ...(!client.isMicrosoft && { access_type: "offline", prompt: "consent" }),
  }).forEach((value, name) => url.searchParams.set(name, value));

  const timer = setTimeout(
    () => giveUp(new UserError(`The sign-in was not finished in ${PATIENCE_MINUTES} minutes. Try again.`)),
    PATIENCE_MINUTES * 60_000,
  );
  try {
    signal?.throwIfAborted();
    signal?.addEventListener("abort", () => giveUp(signal.reason));
    show(url.href, (address) => {
      const answer = answerIn(address);
      if (answer) deliver(answer);
      return answer !== undefined;
    });
    const answer = await returned;
    const code = answer.get("code");
    if (!code) throw refusalBy(url.host, answer.get("error") ?? "no code", answer.get("error_description"));
    const grant = { grant_type: "authorization_code", code, redirect_uri: redirect, code_verifier: verifier };
    return await requestTokens(client, grant);
  } finally {
    clearTimeout(timer);
    close();
  }
}

/** A browser may take the name localhost for ::1, so `byName` listens there too, where the machine has IPv6. */
async function listen(
  byName: boolean | undefined,
  onRequest: RequestListener,
): Promise<{ port: number; close: () => void }> {
  const first = createServer(onRequest).listen(0, "127.0.0.1");
  await once(first, "listening");
  const { port } = first.address() as AddressInfo;
  const servers = [first];
  if (byName) {
    const second = createServer(onRequest).listen(port, "::1");
    servers.push(second);
    await once(second, "listening").catch(() => {});
  }
  return { port, close: () => servers.forEach((server) => server.close().closeAllConnections()) };
}

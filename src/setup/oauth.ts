import { setTimeout as sleep } from "node:timers/promises";
import { UserError } from "../errors.js";
import { signInByCode } from "../providers/oauth/device-flow.js";
import { type DeviceCode, signInEitherWay } from "../providers/oauth/either-flow.js";
import type { IssuerRefusal, OAuthClient, Tokens } from "../providers/oauth/issuer.js";
import { type Finish, signInByRedirect } from "../providers/oauth/redirect-flow.js";
import type { SignIn } from "./draft.js";

/** What the user can do to sign in: open a page, type a code elsewhere, or either. */
export interface OAuthOffer {
  browser?: { page: string; finish: Finish };
  code?: DeviceCode;
}

export interface OAuthGuide {
  show(offer: OAuthOffer): void;
  /** The code will not work, and the page is still open. */
  codeRefused(refusal: IssuerRefusal): void;
  signal?: AbortSignal;
}

function tokensOf(client: OAuthClient, user: string, guide: OAuthGuide): Promise<Tokens> {
  const { authorizationUrl, deviceUrl = "" } = client;
  const { codeRefused, signal } = guide;
  if (!authorizationUrl) {
    const wait = (ms: number): Promise<void> => sleep(ms, undefined, { signal });
    return signInByCode({ ...client, deviceUrl }, (url, code) => guide.show({ code: { url, code } }), wait);
  }
  const show = (page: string, finish: Finish, code?: DeviceCode): void =>
    guide.show({ browser: { page, finish }, code });
  return deviceUrl
    ? signInEitherWay({ ...client, authorizationUrl, deviceUrl }, user, { show, codeRefused, signal })
    : signInByRedirect({ ...client, authorizationUrl }, user, show, signal);
}

/** Offers every flow that the client has an address for, and waits until the user has finished one. */
export async function signInAtIssuer(client: OAuthClient, user: string, guide: OAuthGuide): Promise<SignIn> {
  const { accessToken, refreshToken } = await tokensOf(client, user, guide);
  if (!refreshToken) {
    throw new UserError(
      "The issuer gave no refresh token, so the sign-in would soon end.\nAsk for the scope offline_access as well.",
    );
  }
  return {
    credential: { kind: "token", secret: accessToken },
    secret: { refreshToken, clientSecret: client.clientSecret },
  };
}

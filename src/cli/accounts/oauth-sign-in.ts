import type { AccountSettings } from "../../config/settings.js";
import { UsageError, UserError } from "../../errors.js";
import { signInByCode } from "../../providers/oauth/device-flow.js";
import { type DeviceCode, signInEitherWay } from "../../providers/oauth/either-flow.js";
import { IssuerRefusal, type OAuthClient, oauthClientOf, type Tokens } from "../../providers/oauth/issuer.js";
import { type Finish, signInByRedirect } from "../../providers/oauth/redirect-flow.js";
import { notice } from "../output.js";
import { hasTerminal } from "./ask.js";
import { openInBrowser } from "./browser.js";
import type { SignIn } from "./draft.js";
import { ADD_REDIRECT, explained } from "./oauth-advice.js";
import { acceptPastedAddress } from "./pasted-address.js";

/** With neither, the user is offered every flow that the issuer has. */
export interface FlowOptions {
  browser?: boolean;
  deviceCode?: boolean;
}

const WAITING = "Waiting for you to sign in there…";

/** Sends the user to the issuer's page, and waits until they have signed in there. */
export async function oauthSignIn(
  account: AccountSettings,
  clientSecret?: string,
  { browser, deviceCode }: FlowOptions = {},
): Promise<SignIn> {
  const client = oauthClientOf(account, clientSecret);
  const { accessToken, refreshToken } =
    deviceCode || (!browser && !client.authorizationUrl)
      ? await byCode(client)
      : await inBrowser(browser ? { ...client, deviceUrl: undefined } : client, account.user);
  if (!refreshToken) {
    throw new UserError(
      "The issuer gave no refresh token, so the sign-in would soon end.\nAsk for the scope offline_access as well.",
    );
  }
  return { credential: { kind: "token", secret: accessToken }, secret: { refreshToken, clientSecret } };
}

async function byCode(client: OAuthClient): Promise<Tokens> {
  const { deviceUrl, authorizationUrl } = client;
  if (!deviceUrl) throw new UsageError("This issuer offers no code to type.\nLeave out --device-code.");
  try {
    return await signInByCode({ ...client, deviceUrl }, (url, code) => {
      notice(`${codeSteps({ url, code })}\n${WAITING}`);
    });
  } catch (error) {
    if (!(error instanceof IssuerRefusal)) throw error;
    const instead = authorizationUrl
      ? "Sign in with a browser instead: run the command again with --browser in place of --device-code."
      : "To sign in with a browser instead, give the issuer's --authorization-url.";
    throw new UserError(explained(error, "code", instead));
  }
}

/** Offers the device code as well, if the client has a `deviceUrl`. */
async function inBrowser(client: OAuthClient, user: string): Promise<Tokens> {
  const { deviceUrl, authorizationUrl } = client;
  if (!authorizationUrl) {
    throw new UsageError(
      "This issuer has no page for a browser.\nGive its --authorization-url, or leave out --browser.",
    );
  }
  let stopReading: (() => void) | undefined;
  const show = (page: string, finish: Finish, code?: DeviceCode): void => {
    const opened = openInBrowser(page);
    const ways = [pageSteps(client, page), ...(code ? [codeSteps(code)] : [])];
    // Where no browser opens, the code is the easier way.
    notice(`${(opened ? ways : ways.reverse()).join("\n\nOr:\n")}\n\n${WAITING}`);
    if (hasTerminal()) stopReading = acceptPastedAddress(finish);
  };
  const codeRefused = (refusal: IssuerRefusal): void =>
    notice(
      `${explained(refusal, "code", "Sign in with a browser instead, at the long address shown here.")}\n`,
    );
  try {
    return await (deviceUrl
      ? signInEitherWay({ ...client, authorizationUrl, deviceUrl }, user, { show, codeRefused })
      : signInByRedirect({ ...client, authorizationUrl }, user, show));
  } catch (error) {
    throw error instanceof IssuerRefusal ? new UserError(explained(error, "browser")) : error;
  } finally {
    stopReading?.();
  }
}

function codeSteps({ url, code }: DeviceCode): string {
  return `On any device, open ${url} and type the code ${code}`;
}

function pageSteps({ isMicrosoft }: OAuthClient, page: string): string {
  return [
    `Open this in a browser on this machine:\n\n${page}\n`,
    hasTerminal() &&
      "A browser on another device ends at a page that does not load. Paste that page's address here, and press Enter.",
    // Microsoft then shows an error of its own, and never sends the browser back.
    isMicrosoft && `If Microsoft objects to the redirect URI or reply address: ${ADD_REDIRECT}`,
  ]
    .filter(Boolean)
    .join("\n")
    .trimEnd();
}

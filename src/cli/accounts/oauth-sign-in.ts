import type { AccountSettings } from "../../config/settings.js";
import { UsageError, UserError } from "../../errors.js";
import type { DeviceCode } from "../../providers/oauth/either-flow.js";
import { IssuerRefusal, type OAuthClient, oauthClientOf } from "../../providers/oauth/issuer.js";
import { type OAuthOffer, signInAtIssuer } from "../../setup/oauth.js";
import { notice } from "../output.js";
import { hasTerminal } from "./ask.js";
import { openInBrowser } from "./browser.js";
import type { SignIn } from "../../setup/draft.js";
import { ADD_REDIRECT, explained } from "../../setup/oauth-advice.js";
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
  const byCode = deviceCode || (!browser && !client.authorizationUrl);
  if (byCode && !client.deviceUrl)
    throw new UsageError("This issuer offers no code to type.\nLeave out --device-code.");
  if (!byCode && !client.authorizationUrl) {
    throw new UsageError(
      "This issuer has no page for a browser.\nGive its --authorization-url, or leave out --browser.",
    );
  }
  const offered = {
    ...client,
    ...(byCode ? { authorizationUrl: undefined } : browser && { deviceUrl: undefined }),
  };
  let stopReading: (() => void) | undefined;
  const show = (offer: OAuthOffer): void => {
    notice(describeOffer(client, offer));
    if (offer.browser && hasTerminal()) stopReading = acceptPastedAddress(offer.browser.finish);
  };
  const codeRefused = (refusal: IssuerRefusal): void =>
    notice(
      `${explained(refusal, "code", "Sign in with a browser instead, at the long address shown here.")}\n`,
    );
  try {
    return await signInAtIssuer(offered, account.user, { show, codeRefused });
  } catch (error) {
    if (!(error instanceof IssuerRefusal)) throw error;
    const instead = client.authorizationUrl
      ? "Sign in with a browser instead: run the command again with --browser in place of --device-code."
      : "To sign in with a browser instead, give the issuer's --authorization-url.";
    throw new UserError(byCode ? explained(error, "code", instead) : explained(error, "browser"));
  } finally {
    stopReading?.();
  }
}

/** Opens the page too, where it can. */
function describeOffer(client: OAuthClient, { browser, code }: OAuthOffer): string {
  const byCode = code ? [codeSteps(code)] : [];
  if (!browser) return [...byCode, WAITING].join("\n");
  const ways = [pageSteps(client, browser.page), ...byCode];
  // Where no browser opens, the code is the easier way.
  return `${(openInBrowser(browser.page) ? ways : ways.reverse()).join("\n\nOr:\n")}\n\n${WAITING}`;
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

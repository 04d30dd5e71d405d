import { setTimeout as sleep } from "node:timers/promises";
import { UserError } from "../../errors.js";
import { printable } from "../../printable.js";
import {
  askIssuer,
  IssuerRefusal,
  IssuerUnavailable,
  type OAuthClient,
  requestTokens,
  type Tokens,
} from "./issuer.js";

const GRANT = "urn:ietf:params:oauth:grant-type:device_code";
const DEFAULT_INTERVAL_SECONDS = 5;
const SLOW_DOWN_SECONDS = 5;
const DEFAULT_EXPIRY_SECONDS = 900;

/** RFC 8628: the user types a code at the issuer's page, on any device, while we keep asking whether they have. */
export async function signInByCode(
  client: OAuthClient & { deviceUrl: string },
  show: (url: string, code: string) => void,
  wait: (ms: number) => Promise<void> = sleep,
): Promise<Tokens> {
  const offer = await askIssuer(client, client.deviceUrl, { scope: client.scope });
  const { device_code, user_code, verification_uri = offer.verification_url } = offer;
  if (
    typeof device_code !== "string" ||
    typeof user_code !== "string" ||
    typeof verification_uri !== "string"
  ) {
    throw new UserError(`${new URL(client.deviceUrl).host} answered without a code to type.`);
  }
  show(printable(verification_uri), printable(user_code));
  let interval = Number(offer.interval) > 0 ? Number(offer.interval) : DEFAULT_INTERVAL_SECONDS;
  const deadline = Date.now() + (Number(offer.expires_in) || DEFAULT_EXPIRY_SECONDS) * 1000;
  while (Date.now() < deadline) {
    await wait(interval * 1000);
    try {
      return await requestTokens(client, { grant_type: GRANT, device_code });
    } catch (error) {
      const reason = error instanceof IssuerRefusal ? error.reason : undefined;
      if (reason === "expired_token") break;
      if (reason === "slow_down" || error instanceof IssuerUnavailable) interval += SLOW_DOWN_SECONDS;
      else if (reason !== "authorization_pending") throw error;
    }
  }
  throw new IssuerRefusal("expired_token", "The code expired before the sign-in was finished. Try again.");
}

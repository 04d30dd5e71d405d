import type { AccountSettings } from "../../config/settings.js";
import { UsageError, UserError } from "../../errors.js";
import { printable } from "../../printable.js";
import { type Issuer, presetOf } from "../presets.js";
import { boundedText, fetchFailure } from "../web.js";

export interface OAuthClient extends Issuer {
  clientId: string;
  /** Google wants one even from a desktop program. */
  clientSecret?: string;
}

export interface Tokens {
  accessToken: string;
  /** Absent when the issuer keeps the old one valid. */
  refreshToken?: string;
  expiresAt: number;
}

/** The issuer understood the request and said no. */
export class IssuerRefusal extends UserError {
  constructor(
    readonly reason: string,
    message: string,
  ) {
    super(message);
  }
}

/** The issuer could not be reached, or is in trouble. The same request may work later. */
export class IssuerUnavailable extends UserError {}

const TIMEOUT_MS = 20_000;
const DEFAULT_LIFETIME_SECONDS = 3600;

export function oauthClientOf(account: AccountSettings, clientSecret?: string): OAuthClient {
  const { clientId, tenant, tokenUrl, deviceUrl, authorizationUrl, scope } = account.oauth;
  const issuer: Issuer | undefined = tokenUrl
    ? { tokenUrl, deviceUrl, authorizationUrl }
    : presetOf(account)?.issuer;
  if (!issuer?.deviceUrl && !issuer?.authorizationUrl) {
    throw new UsageError(
      `No OAuth issuer is known for ${account.host}.\nGive --token-url, with --device-url or --authorization-url.`,
    );
  }
  if (!clientId) {
    throw new UsageError(
      "OAuth needs the id of your own client: --client-id ID.\nSee docs/providers.md for how to get one.",
    );
  }
  const forTenant = (url: string): string =>
    tenant ? url.replace("/common/", `/${encodeURIComponent(tenant)}/`) : url;
  return {
    clientId,
    clientSecret,
    scope: scope ?? presetOf(account)?.issuer?.scope,
    tokenUrl: forTenant(issuer.tokenUrl),
    deviceUrl: issuer.deviceUrl && forTenant(issuer.deviceUrl),
    authorizationUrl: issuer.authorizationUrl && forTenant(issuer.authorizationUrl),
    isMicrosoft: issuer.isMicrosoft,
  };
}

export function refusalBy(host: string, error: string, description: unknown): IssuerRefusal {
  // Microsoft's further lines are trace ids.
  const words = typeof description === "string" ? `${error}: ${description.split(/[\r\n]/)[0]}` : error;
  return new IssuerRefusal(error, `${host} refused the sign-in (${printable(words, 300)})`);
}

export function formOf(fields: Record<string, string | undefined>): URLSearchParams {
  return new URLSearchParams(Object.entries(fields).filter((field): field is [string, string] => !!field[1]));
}

export async function askIssuer(
  client: OAuthClient,
  url: string,
  fields: Record<string, string | undefined>,
): Promise<Record<string, unknown>> {
  const { host } = new URL(url);
  const unavailable = (why: string): Error =>
    new IssuerUnavailable(`The sign-in service at ${host} is not available: ${why}. Try again later.`);
  let response: Response;
  let text: string;
  try {
    response = await fetch(url, {
      method: "POST",
      headers: { accept: "application/json" },
      body: formOf({ client_id: client.clientId, client_secret: client.clientSecret, ...fields }),
      // A redirect would carry the token to somewhere else.
      redirect: "error",
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    text = await boundedText(response);
  } catch (error) {
    throw unavailable(fetchFailure(error));
  }
  const answer = objectIn(text);
  const { error, error_description: description } = answer ?? {};
  const passing = response.status >= 500 || response.status === 429 || error === "temporarily_unavailable";
  if (typeof error === "string" && !passing) throw refusalBy(host, error, description);
  if (!response.ok || !answer)
    throw unavailable(response.ok ? "its answer is not JSON" : `HTTP ${response.status}`);
  return answer;
}

export async function requestTokens(client: OAuthClient, grant: Record<string, string>): Promise<Tokens> {
  const { access_token, refresh_token, expires_in } = await askIssuer(client, client.tokenUrl, grant);
  if (typeof access_token !== "string" || access_token === "") {
    throw new IssuerUnavailable(`${new URL(client.tokenUrl).host} answered without an access token.`);
  }
  return {
    accessToken: access_token,
    refreshToken: typeof refresh_token === "string" && refresh_token ? refresh_token : undefined,
    expiresAt: Date.now() + (Number(expires_in) || DEFAULT_LIFETIME_SECONDS) * 1000,
  };
}

function objectIn(text: string): Record<string, unknown> | undefined {
  try {
    return { ...(JSON.parse(text) as object) };
  } catch {
    return undefined;
  }
}

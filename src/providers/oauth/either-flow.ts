import { setTimeout as sleep } from "node:timers/promises";
import { signInByCode } from "./device-flow.js";
import { IssuerRefusal, type OAuthClient, type Tokens } from "./issuer.js";
import { type Finish, signInByRedirect } from "./redirect-flow.js";
import { causeOf, type RefusalCause } from "./refusal-cause.js";

export interface DeviceCode {
  url: string;
  code: string;
}

interface Guide {
  /** `code` is absent if the issuer would give none. */
  show(page: string, finish: Finish, code: DeviceCode | undefined): void;
  codeRefused(refusal: IssuerRefusal): void;
  signal?: AbortSignal;
}

/** After these, the browser would do no better, or nobody is there to use it. */
const FINAL: (RefusalCause | undefined)[] = [
  "unknown-client",
  "wrong-tenant",
  "needs-approval",
  "declined",
  "expired",
];

/**
 * Offers the redirect and the device code together, and takes the first that is finished. We cannot know which
 * will work: an organisation may block the code, a client may have no redirect address, and Microsoft says
 * either only on its own page.
 */
export async function signInEitherWay(
  client: OAuthClient & { authorizationUrl: string; deviceUrl: string },
  user: string,
  guide: Guide,
): Promise<Tokens> {
  const ended = new AbortController();
  const signal = AbortSignal.any([ended.signal, ...(guide.signal ? [guide.signal] : [])]);
  let offer: (code?: DeviceCode) => void;
  // Asking for the code first finds a wrong client id before a browser is opened.
  const byRedirect = new Promise<DeviceCode | undefined>((resolve) => (offer = resolve)).then((code) =>
    signInByRedirect(client, user, (page, finish) => guide.show(page, finish, code), signal),
  );
  const byCode = signInByCode(
    client,
    (url, code) => offer({ url, code }),
    (ms) => sleep(ms, undefined, { signal }),
  ).catch((error: unknown) => {
    if (signal.aborted || !(error instanceof IssuerRefusal) || FINAL.includes(causeOf(error))) throw error;
    guide.codeRefused(error);
    offer();
    return byRedirect;
  });
  try {
    return await Promise.race([byRedirect, byCode]);
  } finally {
    ended.abort();
  }
}

import type { IssuerRefusal } from "../providers/oauth/issuer.js";
import { causeOf, type RefusalCause } from "../providers/oauth/refusal-cause.js";

export const ADD_REDIRECT =
  'In the app registration, under Authentication, add the platform "Mobile and desktop applications" with the ' +
  "redirect URI http://localhost";

const ADVICE: Partial<Record<RefusalCause, string>> = {
  blocked: "Your organisation's rules block this sign-in. Show this message to its administrator.",
  "not-public": `${ADD_REDIRECT}, and remove that URI from the platform "Web".`,
  "no-redirect": ADD_REDIRECT,
  "wrong-tenant":
    'Check the client id, and give its tenant: the Directory (tenant) ID from the app registration, or "consumers" ' +
    "for a client that is only for personal accounts.",
  "unknown-client":
    "Check the client's id, and its secret or tenant if it has one. A new client can take a while to work.",
  "needs-approval":
    'Ask your administrator to choose "Grant admin consent" in the app registration, under API permissions.',
  declined: "Try again, and allow the access when the page asks.",
};

const CODE_ADVICE: Partial<Record<RefusalCause, string>> = {
  blocked: "Your organisation's rules block this sign-in. Many block only signing in by a code.",
  "not-public":
    'For the code, turn on "Allow public client flows" in the app registration, under Authentication.',
  // A block may show only on the issuer's page, while we are told to keep waiting.
  expired: "If the page refused you, your organisation may block signing in by a code.",
};

/** The refusal with its next step. `instead` says how to use the browser, where the device code was refused. */
export function explained(refusal: IssuerRefusal, flow: "browser" | "code", instead?: string): string {
  const cause = causeOf(refusal);
  const ofCode = flow === "code" && cause && CODE_ADVICE[cause];
  const lines = ofCode || !cause ? [ofCode, instead] : [ADVICE[cause]];
  return [refusal.message, ...lines].filter(Boolean).join("\n");
}

import type { IssuerRefusal } from "./issuer.js";

export type RefusalCause =
  | "blocked"
  | "not-public"
  | "no-redirect"
  | "wrong-tenant"
  | "unknown-client"
  | "needs-approval"
  | "declined"
  | "expired";

/** Microsoft gives one OAuth error for many causes, and tells them apart by a number in its description. */
const MICROSOFT_CAUSES: [RegExp, RefusalCause][] = [
  // Conditional Access, security defaults, and a policy on the ways of signing in.
  [/AADSTS(53003|530035|530036)\b/, "blocked"],
  [/AADSTS7000218\b|marked as 'mobile/, "not-public"],
  [/AADSTS(50011|500113)\b/, "no-redirect"],
  [/AADSTS(50059|50194|9002331|9002346)\b/, "wrong-tenant"],
  [/AADSTS700016\b/, "unknown-client"],
  [/AADSTS(65001|90094)\b/, "needs-approval"],
];

const OAUTH_CAUSES = new Map<string, RefusalCause>([
  ["invalid_client", "unknown-client"],
  ["access_denied", "declined"],
  ["authorization_declined", "declined"],
  ["expired_token", "expired"],
]);

export function causeOf({ reason, message }: IssuerRefusal): RefusalCause | undefined {
  return MICROSOFT_CAUSES.find(([pattern]) => pattern.test(message))?.[1] ?? OAUTH_CAUSES.get(reason);
}

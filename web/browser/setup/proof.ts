import type { Proof, ServerChoice } from "../../../src/daemon/page/types.js";
import { element } from "../../dom.js";
import { advice, field, folded, input, outsideLink } from "../forms.js";

export interface ProofFields {
  parts: (Node | false | null)[];
  read(): Proof;
}

export function passwordFields({ passwordAdvice }: ServerChoice): ProofFields {
  const password = input({ type: "password", autocomplete: "current-password" });
  const shows = element("input", { type: "checkbox" });
  shows.addEventListener("change", () => (password.type = shows.checked ? "text" : "password"));
  return {
    parts: [
      advice(passwordAdvice),
      field("Password", password),
      element("label", { class: "tick" }, shows, "Show what I type"),
    ],
    read: () => ({ password: password.value }),
  };
}

const REGISTERING = {
  microsoft: [
    [
      "Open ",
      outsideLink("https://entra.microsoft.com", "the Microsoft Entra admin center"),
      ", and make a new one under App registrations. You need a directory for this, even for a personal address.",
    ],
    ["For the account types, choose any organisation and personal Microsoft accounts."],
    [
      'Under Authentication, add the platform "Mobile and desktop applications" with the redirect URI http://localhost, and turn on "Allow public client flows".',
    ],
    ["Under API permissions, add the delegated permissions IMAP.AccessAsUser.All and offline_access."],
    ["Copy the Application (client) ID to here."],
  ],
  google: [
    [
      "In ",
      outsideLink("https://console.cloud.google.com", "the Google Cloud console"),
      ", create a project, and fill in its OAuth consent screen with the scope https://mail.google.com/",
    ],
    ['Set the publishing status to "In production". In "Testing", Google ends the sign-in after 7 days.'],
    ['Create an OAuth client of the type "Desktop app", and copy its id and secret to here.'],
  ],
};

/** `hasClient` is true for an account that has signed in by OAuth before. */
export function oauthFields({ provider, oauth }: ServerChoice, hasClient: boolean): ProofFields {
  const optional = (control: HTMLInputElement): HTMLInputElement => ((control.required = false), control);
  const clientId = hasClient ? optional(input()) : input();
  const tenant = optional(input());
  const clientSecret = input({ type: "password", autocomplete: "off" });
  if (hasClient) optional(clientSecret);
  const steps = (oauth ? REGISTERING[oauth] : []).map((step) => element("li", { class: "mail" }, ...step));
  const parts = [
    steps.length > 0 && element("p", {}, `For this, ${provider} needs a client that you register once:`),
    steps.length > 0 && element("ol", {}, ...steps),
    field("Client id", clientId),
    oauth === "microsoft"
      ? field("Directory (tenant) id, if the client is only for your organisation", tenant)
      : field("Client secret", clientSecret),
  ];
  return {
    parts: hasClient
      ? [element("p", {}, "You sign in on your provider's own page."), folded("Use another client", ...parts)]
      : parts,
    read: () => ({
      oauth: clientId.value.trim()
        ? {
            clientId: clientId.value,
            tenant: tenant.value.trim() || undefined,
            clientSecret: clientSecret.value.trim() || undefined,
          }
        : {},
    }),
  };
}

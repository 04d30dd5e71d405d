import type { AccountDetails, ServerChoice, SignInState } from "../../../src/daemon/page/types.js";
import { button, element } from "../../dom.js";
import { advice, buttons, field, folded, form, input, outsideLink, warning } from "../forms.js";
import { call } from "../session.js";
import { oauthFields, passwordFields } from "./proof.js";
import type { Steps } from "./steps.js";

const POLL_MS = 300;

export interface SignInStep {
  steps: Steps;
  server: ServerChoice;
  /** The account, if this is not its first sign-in. */
  existing?: AccountDetails;
  changeServer?(): void;
  back(): void;
  onAccepted(attempt: string): Promise<void>;
}

interface Asked {
  byOAuth: boolean;
  error?: string;
}

type StateOf<Step> = Extract<SignInState, { step: Step }>;

/** Asks and tries until the server lets the user in. A refused password is never sent again unasked. */
export function askSignIn(step: SignInStep, asked?: Asked): void {
  const { steps, server, existing, changeServer, back } = step;
  steps.endAttempt();
  const hasClient = existing?.signIn === "oauth";
  const byOAuth = asked?.byOAuth ?? (hasClient || !server.takesPassword);
  const fields = byOAuth ? oauthFields(server, hasClient) : passwordFields(server);
  const canSwitch = byOAuth ? server.takesPassword : server.oauth !== null || hasClient;
  const switchWay = (): void => askSignIn(step, { byOAuth: !byOAuth });
  const begin = async (): Promise<void> => {
    const target = existing ? { account: existing.name } : { login: server.login };
    const { attempt } = await call("POST /page/sign-ins", { ...target, proof: fields.read() });
    steps.attempt = attempt;
    follow(step, attempt, byOAuth);
  };
  // A refusal repeats the advice that stands above the field.
  const error = asked?.error
    ?.split("\n")
    .filter((line) => line !== server.passwordAdvice && !server.imapAdvice?.includes(line))
    .join("\n");
  steps.show(
    `Sign in as ${server.login.address ?? server.login.user}`,
    element(
      "p",
      { class: server.certainty === "discovered" ? "notice unsure mail" : "muted mail" },
      `${server.sentence}. `,
      server.certainty === "discovered" && "Go on only if this is your provider's server. ",
      changeServer ? button("Change the server", changeServer, { class: "link" }) : null,
    ),
    form(
      { submit: "Sign in", onSubmit: begin, error, others: [button("Back", back)] },
      advice(server.imapAdvice),
      ...fields.parts,
    ),
    canSwitch &&
      button(byOAuth ? "Use a password instead" : "Use OAuth instead", switchWay, { class: "link" }),
  );
}

/** Shows each state of the attempt, until the user has to decide something. */
function follow(step: SignInStep, attempt: string, byOAuth: boolean, isRetry = false): void {
  const { steps, server } = step;
  const back = (): void => askSignIn(step, { byOAuth });
  const retry = async (trust?: string): Promise<void> => {
    await call("POST /page/sign-ins/retry", { attempt, trust });
    follow(step, attempt, byOAuth, true);
  };
  const atServer = (fingerprint: string): string =>
    `${server.login.host}:${server.login.port} ${fingerprint}`;
  const trust = (fingerprint: string): Promise<void> => {
    steps.trusted.add(atServer(fingerprint));
    return retry(fingerprint);
  };
  steps.load(async () => {
    let shown = "";
    for (;;) {
      const state = await call("GET /page/sign-ins", { attempt }).catch((error: unknown) => {
        if (steps.attempt === attempt) throw error;
      });
      if (!state || steps.attempt !== attempt) return;
      if (state.step === "accepted") return step.onAccepted(attempt);
      if (state.step === "certificate") {
        const { fingerprint } = state.certificate;
        // A mistyped password starts a new attempt, which knows nothing of the user's answer.
        if (!isRetry && steps.trusted.has(atServer(fingerprint))) return retry(fingerprint);
        return showCertificate(steps, state, trust, back);
      }
      if (state.step === "refused" && !state.canRetry)
        return askSignIn(step, { byOAuth, error: state.message });
      if (state.step === "refused") return showRefusal(step, state.message, retry, back);
      if (JSON.stringify(state) !== shown && state.step === "oauth") showOAuth(steps, attempt, state, back);
      else if (JSON.stringify(state) !== shown)
        steps.show(
          `Signing in at ${server.login.host}…`,
          element("progress", { "aria-label": "Signing in" }),
          buttons(button("Cancel", back)),
        );
      shown = JSON.stringify(state);
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    }
  }, back);
}

function showRefusal(
  { steps, changeServer }: SignInStep,
  message: string,
  retry: () => Promise<void>,
  back: () => void,
): void {
  const others = [changeServer ? button("Change the server", changeServer) : null, button("Back", back)];
  steps.show(
    "Spambroom could not sign in",
    form({ submit: "Try again", onSubmit: () => retry(), error: message, others }),
  );
}

function showCertificate(
  steps: Steps,
  state: StateOf<"certificate">,
  retry: (trust: string) => Promise<void>,
  back: () => void,
): void {
  const { subject, issuer, validTo, fingerprint } = state.certificate;
  const facts = Object.entries({ For: subject, From: issuer, Until: validTo, "SHA-256": fingerprint });
  steps.show(
    "Is this your server?",
    warning(`${state.message}\n${state.warning}`),
    element(
      "dl",
      {},
      ...facts.flatMap(([name, value]) => [element("dt", {}, name), element("dd", { class: "mail" }, value)]),
    ),
    buttons(
      button("Go back", back, { class: "primary" }),
      button("Trust it for this account", () => steps.load(() => retry(fingerprint), back)),
    ),
  );
}

function showOAuth(
  steps: Steps,
  attempt: string,
  { page, code, advice: hint }: StateOf<"oauth">,
  back: () => void,
): void {
  const address = input();
  const paste = (): Promise<unknown> =>
    call("POST /page/sign-ins/paste", { attempt, address: address.value });
  steps.show(
    "Sign in at your provider",
    page !== null &&
      element(
        "p",
        {},
        outsideLink(page, "Open your provider's sign-in page"),
        ", and come back here afterwards.",
      ),
    code &&
      element(
        "p",
        { class: "mail" },
        page ? "Or, on any device, open " : "On any device, open ",
        outsideLink(code.url),
        " and type the code ",
        element("strong", {}, code.code),
      ),
    hint !== null && element("p", { class: "muted mail lines" }, hint),
    page !== null &&
      folded(
        "It ended at a page that does not load",
        element("p", {}, "That happens when Spambroom runs on another computer than this browser."),
        form({ submit: "Finish", onSubmit: paste }, field("The address of that page", address)),
      ),
    element("progress", { "aria-label": "Waiting for you to sign in" }),
    buttons(button("Cancel", back)),
  );
}

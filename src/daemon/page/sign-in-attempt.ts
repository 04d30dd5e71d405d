import type { X509Certificate } from "node:crypto";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readSecret } from "../../config/secrets.js";
import type { AccountSettings } from "../../config/settings.js";
import { messageOf, UserError } from "../../errors.js";
import type { Connection } from "../../imap/connection.js";
import { CertificateError } from "../../imap/errors.js";
import { log } from "../../log/log.js";
import { printable } from "../../printable.js";
import { IssuerRefusal, oauthClientOf } from "../../providers/oauth/issuer.js";
import type { Finish } from "../../providers/oauth/redirect-flow.js";
import { CERTIFICATE_WARNING, certificateToOffer, keepCertificate } from "../../setup/certificate.js";
import {
  draftAccount,
  passwordSignIn,
  saveAccount,
  type SignIn,
  type StoredAccount,
} from "../../setup/draft.js";
import { ADD_REDIRECT, explained } from "../../setup/oauth-advice.js";
import { type OAuthOffer, signInAtIssuer } from "../../setup/oauth.js";
import { describeRefusal, needsNewSignIn } from "../../setup/refusal.js";
import { trySignIn } from "../../setup/try-sign-in.js";
import { ApiError } from "../api/error.js";
import type { Login, Proof, SignInState } from "./types.js";

/** What a way of signing in changes in an account's settings. It replaces the others. */
function settingsFor(proof: Proof, { oauth }: StoredAccount): Partial<StoredAccount> {
  const noOtherSource = { passwordCommand: undefined, passwordEnv: undefined };
  if ("password" in proof) return { ...noOtherSource, auth: undefined, oauth: undefined };
  const { clientId, tenant } = proof.oauth;
  return { ...noOtherSource, auth: "oauth", oauth: clientId ? { ...oauth, clientId, tenant } : oauth };
}

/**
 * One try at signing in, from the page. It only ever sends the password that was typed for it, or the token that the
 * issuer gave it, and stores nothing until `save`.
 */
export class SignInAttempt {
  state: SignInState = { step: "working" };
  private readonly changes: Partial<StoredAccount>;
  private readonly ended = new AbortController();
  private signIn: SignIn | undefined;
  private connection: Connection | undefined;
  private finishOAuth: Finish | undefined;
  private offered: X509Certificate | undefined;
  private trusted: X509Certificate | undefined;

  /** `base` is the login of a new account, or all the settings of the one named `existing`. */
  constructor(
    readonly base: StoredAccount & Login,
    private readonly proof: Proof,
    readonly existing?: string,
  ) {
    this.changes = settingsFor(proof, base);
    // Throws for settings that could not be stored.
    this.draft();
    void this.run();
  }

  retry(trust?: string): void {
    const { state, offered } = this;
    if (state.step === "certificate" && trust === offered?.fingerprint256) this.trusted = offered;
    else if (state.step !== "refused" || !state.canRetry || trust !== undefined)
      throw new ApiError("invalid", "This sign-in cannot be tried again. Start a new one.");
    void this.run();
  }

  paste(address: string): void {
    if (this.state.step === "oauth" && this.finishOAuth?.(address)) return;
    throw new ApiError(
      "invalid",
      "That is not the address at which this sign-in ended. Copy all of it from the browser's address bar.",
    );
  }

  /** The server may have hung up while the user was choosing folders. */
  async connected(): Promise<Connection> {
    if (this.state.step !== "accepted")
      throw new ApiError("invalid", "The server has not accepted this sign-in.");
    return this.connection?.usable ? this.connection : this.connect();
  }

  /** Gives a notice if the secret had to go to a file. */
  save(name: string, more: Partial<StoredAccount>): Promise<string | undefined> {
    const certificate = this.trusted && { certificate: keepCertificate(name, this.trusted) };
    const login = this.existing === undefined && this.base;
    return saveAccount(name, { ...login, ...this.changes, ...certificate, ...more }, this.signIn?.secret);
  }

  end(): void {
    this.ended.abort();
    void this.connection?.close();
  }

  private draft(more: Partial<StoredAccount> = {}): AccountSettings {
    return draftAccount(this.existing ?? "new", {
      ...this.base,
      ...this.changes,
      ...more,
      signedInAt: undefined,
    });
  }

  private async run(): Promise<void> {
    try {
      this.state = { step: "working" };
      this.signIn ??= await this.gatherSignIn();
      this.state = { step: "working" };
      await this.connect();
      this.state = { step: "accepted" };
    } catch (error) {
      if (!this.ended.signal.aborted) this.state = await this.stateAfter(error);
    }
  }

  private async connect(): Promise<Connection> {
    const { signIn, trusted } = this;
    // Without a credential of its own, a connection would fall back on the stored one.
    if (!signIn?.credential) throw new UserError("There is nothing to sign in with.");
    // The account has no folder yet to keep the certificate in.
    const folder = trusted && mkdtempSync(join(tmpdir(), "spambroom-"));
    try {
      const certificate = folder && join(folder, "certificate.pem");
      if (certificate) writeFileSync(certificate, String(trusted));
      this.connection = await trySignIn(this.draft(certificate ? { certificate } : {}), signIn);
    } finally {
      if (folder) rmSync(folder, { recursive: true, force: true });
    }
    if (this.ended.signal.aborted) this.connection.destroy();
    return this.connection;
  }

  private async gatherSignIn(): Promise<SignIn> {
    const { proof, existing } = this;
    if ("password" in proof) return passwordSignIn(proof.password);
    const account = this.draft();
    const keepsClient = existing !== undefined && !proof.oauth.clientId;
    const kept = keepsClient ? await readSecret(existing).catch(() => undefined) : undefined;
    const client = oauthClientOf(account, proof.oauth.clientSecret ?? kept?.clientSecret);
    // Microsoft then shows an error of its own, and never sends the browser back.
    let advice = client.isMicrosoft
      ? `If Microsoft objects to the redirect URI or reply address: ${ADD_REDIRECT}`
      : null;
    const show = ({ browser, code }: OAuthOffer): void => {
      this.finishOAuth = browser?.finish;
      this.state = { step: "oauth", page: browser?.page ?? null, code: code ?? null, advice };
    };
    const codeRefused = (refusal: IssuerRefusal): void => {
      advice = explained(refusal, "code", "Sign in on the provider's page instead.");
      if (this.state.step === "oauth") this.state = { ...this.state, code: null, advice };
    };
    return signInAtIssuer(client, account.user, { show, codeRefused, signal: this.ended.signal });
  }

  private async stateAfter(error: unknown): Promise<SignInState> {
    if (error instanceof IssuerRefusal)
      return { step: "refused", message: explained(error, "browser"), canRetry: true };
    if (!(error instanceof UserError)) {
      log.error("A sign-in from the page failed", { error });
      return { step: "refused", message: messageOf(error), canRetry: true };
    }
    const message = describeRefusal(error);
    const mayTrust = error instanceof CertificateError && !this.trusted;
    this.offered = mayTrust ? await certificateToOffer(this.draft()) : undefined;
    if (!this.offered) return { step: "refused", message, canRetry: !needsNewSignIn(error) };
    const { subject = "", issuer = "", validTo, fingerprint256: fingerprint } = this.offered;
    const certificate = {
      subject: printable(subject, 200),
      issuer: printable(issuer, 200),
      validTo,
      fingerprint,
    };
    return { step: "certificate", message, certificate, warning: CERTIFICATE_WARNING };
  }
}

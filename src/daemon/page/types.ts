// The routes of the daemon's own page, typed once for both. Unlike the API's, they may change with any release.

type Nothing = Record<string, never>;

export interface Device {
  kind: "browser" | "add-on";
  id: number;
  name: string;
  /** ISO 8601, to the hour. */
  lastUsedAt: string;
  isThisOne: boolean;
}

export interface DeviceRoutes {
  /** `publicOrigin` is where other devices find the page, if they do. */
  "GET /page/devices": {
    request: Nothing;
    response: { devices: Device[]; publicOrigin: string | null };
  };
  "POST /page/devices/remove": { request: Pick<Device, "kind" | "id">; response: Nothing };
  /** A one-time link that signs in another browser. */
  "POST /page/devices/link": { request: Nothing; response: { url: string } };
  "POST /page/devices/code": { request: Nothing; response: { code: string } };
  "GET /page/devices/add-on": { request: Nothing; response: { base64: string } };
  "GET /page/pair-requests": {
    request: Nothing;
    response: { requests: { id: string; client: string; number: string }[] };
  };
  "POST /page/pair-requests/answer": { request: { id: string; allow: boolean }; response: Nothing };
}

export interface Login {
  host: string;
  port: number;
  tls: "implicit" | "starttls" | "none";
  user: string;
  address?: string;
}

/** A server to sign in at, and how. */
export interface ServerChoice {
  login: Login;
  certainty: "known" | "discovered" | "guessed";
  sentence: string;
  provider: string | null;
  takesPassword: boolean;
  passwordAdvice: string | null;
  imapAdvice: string | null;
  oauth: "microsoft" | "google" | null;
  /** The account that has this login already. */
  existing: string | null;
}

export interface OAuthClientChoice {
  clientId: string;
  tenant?: string;
  clientSecret?: string;
}

/** `oauth: {}` signs in again with the client that the account has. */
export type Proof = { password: string } | { oauth: Partial<OAuthClientChoice> };

export interface Certificate {
  subject: string;
  issuer: string;
  validTo: string;
  fingerprint: string;
}

/** Where a sign-in stands. */
export type SignInState =
  | { step: "working" }
  | { step: "oauth"; page: string | null; code: { url: string; code: string } | null; advice: string | null }
  | { step: "certificate"; message: string; certificate: Certificate; warning: string }
  /** `canRetry` is false if the password or token itself was refused. */
  | { step: "refused"; message: string; canRetry: boolean }
  | { step: "accepted" };

export interface FolderChoices {
  junk?: string;
  sent?: string;
  watch?: string[];
  ignore?: string[];
}

export interface FolderPlan {
  chosen: FolderChoices;
  use: Record<"swept" | "good" | "spam" | "sent" | "trash" | "ignored", string[]>;
  junk: string | null;
  candidates: Record<keyof FolderChoices, string[]>;
  warning: string | null;
}

export interface AccountDetails {
  name: string;
  server: ServerChoice;
  /** How it signs in, and where its secret is kept. */
  signIn: "password" | "oauth" | "command" | "environment";
  secretPlace: "keyring" | "file" | "none";
}

/** The folders of an account that exists, or of one whose sign-in was just accepted. */
export type FoldersOf = { account: string } | { attempt: string };

/** `notices` are what the user must be told, such as that a password went to a plain file. */
type Saved = { account: string; notices: string[] };

export interface AccountRoutes {
  "GET /page/accounts": { request: Nothing; response: { accounts: AccountDetails[] } };
  "POST /page/accounts/remove": { request: { account: string }; response: Saved };
  /** Thunderbird's accounts that are not added yet. */
  "GET /page/servers": { request: Nothing; response: { servers: ServerChoice[] } };
  "POST /page/servers/find": { request: { address: string } | { login: Login }; response: ServerChoice };
  /** Begins to sign in: to a new account, or again to one that exists, whose server cannot be changed. */
  "POST /page/sign-ins": {
    request: ({ login: Login } | { account: string }) & { proof: Proof };
    response: { attempt: string };
  };
  "GET /page/sign-ins": { request: { attempt: string }; response: SignInState };
  /** Tries again. `trust` is the fingerprint of the certificate that was shown. */
  "POST /page/sign-ins/retry": { request: { attempt: string; trust?: string }; response: Nothing };
  /** Takes the address at which a browser on another device ended after OAuth. */
  "POST /page/sign-ins/paste": { request: { attempt: string; address: string }; response: Nothing };
  "POST /page/sign-ins/cancel": { request: { attempt: string }; response: Nothing };
  /** Stores an accepted sign-in. Nothing is stored before. */
  "POST /page/sign-ins/save": {
    request: {
      attempt: string;
      folders?: FolderChoices;
      createJunk?: boolean;
      mode?: "move" | "flag" | "watch";
    };
    response: Saved;
  };
  /** What these choices would mean; without any, the present ones. */
  "POST /page/folders/plan": { request: FoldersOf & { folders?: FolderChoices }; response: FolderPlan };
  "POST /page/folders/save": {
    request: { account: string; folders: FolderChoices; createJunk?: boolean };
    response: Saved;
  };
}

/** What the page can do about a finding. */
export type Remedy = "sign-in" | "folders" | "sweep" | "retrain" | "review" | "add-on" | "make-private";

export interface PageFinding {
  account: string | null;
  status: "ok" | "warning" | "failure";
  message: string;
  fix: string | null;
  remedy: Remedy | null;
}

export interface DoctorRoutes {
  /** Signs in to each account, so recent findings are given again, unless `afresh` or what the page has `seen` differs. */
  "POST /page/doctor": { request: { afresh: boolean; seen: string }; response: { findings: PageFinding[] } };
  "POST /page/doctor/make-private": { request: Nothing; response: Nothing };
}

export type PageRoutes = DeviceRoutes & AccountRoutes & DoctorRoutes;

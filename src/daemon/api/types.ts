// The local API, typed once for the daemon and the add-on. The add-on bundles this file, so it imports nothing.

const API_VERSION = 1;
export const API_PREFIX = `/v${API_VERSION}`;
export const DEFAULT_PORT = 41783;

/** A longer message is cut to this many bytes before it is sent. */
export const MAX_MESSAGE_BYTES = 4 * 1024 * 1024;
/** Room for one message in base64 and the fields around it. */
export const MAX_BODY_BYTES = 6 * 1024 * 1024;

/** IMAP keywords that the sweeper sets. Lower case, since Thunderbird shows only such keys as tags. */
export const KEYWORDS = { spam: "spambroom-spam", unsure: "spambroom-unsure" } as const;

export type Label = "ham" | "spam";
export type Verdict = Label | "unsure";
export type Signal = "good" | "neutral" | "warning" | "spam";
export type Mode = "move" | "flag" | "watch";
export type Strictness = "careful" | "normal" | "eager";
export type SenderList = "allow" | "block";
/** ISO 8601. */
export type Time = string;
type Nothing = Record<string, never>;

export interface RawMessage {
  /** `null` for mail of no Spambroom account: the first account's filter serves. */
  account: string | null;
  /** The message's bytes in base64. */
  raw: string;
}

export interface Reason {
  /** What `text` is: a word, a header, a domain and so on. */
  kind: string;
  text: string;
  /** Only its size relative to the other reasons means anything. */
  weight: number;
}

export interface Assessment {
  /** The account whose filter judged. */
  account: string;
  /** From 0 to 100. */
  score: number;
  verdict: Verdict;
  /** What settled the verdict. */
  decidedBy: "filter" | "user" | "allow" | "block" | "trusted";
  /** Which list or trust was overridden and why, as a sentence in English. */
  overridden: string | null;
  /** False until the filter has learned enough to move mail. The score is then a rough guess. */
  ready: boolean;
  /** The From address, and the list that covers it. */
  sender: string | null;
  senderList: SenderList | null;
  /** How to show it. `good` takes knowledge of the sender, and an imitation gets `warning` whatever its verdict. */
  signal: Signal;
  /** At most four sentences in English on what drove the verdict. They may quote the message. */
  explanation: string[];
  /** The details: for spam and against it, the strongest first. */
  reasons: { for: Reason[]; against: Reason[] };
}

export interface Correction extends RawMessage {
  /** Chosen by the client. A repeated id is answered again but applied only once. */
  id: string;
  label: Label;
  /** When the user decided, which for a queued correction is long before it arrives. */
  madeAt: Time;
  /** Whether the daemon should also move the message to Junk or back to the Inbox. */
  move: boolean;
}

export interface CorrectionResult {
  assessment: Assessment;
  /** False if no move was asked for or needed, or the daemon could not make it. The label holds either way. */
  moved: boolean;
  /** The account is busy or out of reach, and the next sweep makes the move. */
  pending: boolean;
}

export interface Job {
  kind: "sweep" | "retrain";
  state: "running" | "done" | "failed";
  progress: { step: string; done: number; total: number } | null;
  error: string | null;
}

/** What really happened within some days. */
export interface Tally {
  /** Spam that sweeps moved, less what was brought back. */
  moved: number;
  /** Spam that a sweep left in place, and that the user then called spam. */
  reported: number;
  /** Good mail that a sweep had moved to Junk, and good mail that the provider had put there. */
  rescued: number;
  rescuedFromProvider: number;
}

export interface AccountStatus {
  name: string;
  /** These three let a mail client find its own account for this one. */
  host: string;
  user: string;
  address: string | null;
  mode: Mode;
  strictness: Strictness;
  /** The server's names of the folder that spam goes to, and of those that are swept. Unknown before the first sweep. */
  folders: { junk: string | null; swept: string[] };
  lastSweepAt: Time | null;
  /** Set while the filter learns from the account's mail, whether or not a job asked for that. */
  training: { progress: Job["progress"] } | null;
  /** Set while the account is failing. `alert` turns true once that has lasted long enough to tell the user. */
  outage: { since: Time; error: string; alert: boolean } | null;
  filter: {
    ham: number;
    spam: number;
    ready: boolean;
    /** Why spam is only flagged and what ends that, in sentences. */
    needs: string | null;
    /** Set while the filter's score alone moves nothing, though it has learned enough. */
    brake: "stale-examples" | "many-rescues" | null;
    /** The share, 0 to 1, of the spam in the Inbox that sweeps are expected to move; null without enough record. */
    catchRate: number | null;
  };
  /** Null if the account's files cannot be read. */
  record: { last7Days: Tally; last30Days: Tally } | null;
  /** What the user can do for the filter, a sentence or two each. */
  advice: string[];
  /** The latest job started through the API. */
  job: Job | null;
}

export interface Status {
  /** Spambroom's version. */
  version: string;
  startedAt: Time;
  accounts: AccountStatus[];
  /** Errors since the start or since they were cleared, the newest first. */
  errors: { count: number; recent: { at: Time; account: string | null; message: string }[] };
}

export interface MessageSummary {
  account: string;
  /** The id that `spambroom history` shows. */
  id: number;
  at: Time;
  subject: string;
  sender: string;
  score: number;
}

export interface Move extends MessageSummary {
  /** False once it was brought back, or has left Junk in another way. */
  canBringBack: boolean;
}

/** One message to show, which stands for its near-copies too. */
export interface Question {
  account: string;
  /** Good for 30 days, and always for the same messages. */
  id: string;
  /** `spam` for mail outside Junk that may be spam, `ham` for mail in Junk that may be good. */
  likely: Label;
  sender: string;
  senderName: string;
  subject: string;
  receivedAt: Time;
  /** Null if it is in neither a swept folder nor a junk folder. */
  folder: string | null;
  /** How its text begins, as one line. */
  text: string;
  /** How many more messages the answer covers. */
  alike: number;
  /** How many senders they have in all. */
  senders: number;
}

export interface Answers {
  account: string;
  answers: { id: string; label: Label }[];
  /** Whether to move the spam to Junk and the good mail out of it. By default nothing is moved. */
  move?: boolean;
}

/** Each is a number of messages. */
export interface AnswersResult {
  learned: Record<Label, number>;
  moved: Record<Label, number>;
  /** Spam that is still in a swept folder, and good mail that is still in Junk. */
  misplaced: Record<Label, number>;
  /** The account is busy or out of reach, and the next sweep does the rest. */
  pending: boolean;
}

export interface DayCounts {
  /** YYYY-MM-DD in local time. */
  day: string;
  /** Moved to Junk. */
  caught: number;
  /** Marked as spam or unsure, and left in place. */
  flagged: number;
  /** How many of `flagged` were unsure. */
  unsure: number;
  corrected: number;
}

export type PairingAnswer =
  { state: "allowed"; token: string } | { state: "waiting" | "refused" | "expired" };

/** The lists of messages that the pages show. `review` is what waits for the user's verdict. */
export type MessageFilter = "all" | "review" | "moved" | "left" | "corrected";

/** A message in the history, once, as it stands now. `score` is the current one, and `id` its latest entry. */
export interface MessageRow extends MessageSummary {
  senderName: string;
  /** The same that `POST /assess` gives for the message. */
  verdict: Verdict;
  signal: Signal;
  decidedBy: Assessment["decidedBy"];
  /** What last happened to it, in the words of `spambroom history`. */
  action: "moved" | "flagged" | "unsure" | "watched" | "restored" | "corrected" | "skipped" | "unreadable";
  /** Where it lies now. Null once it is deleted or lost sight of. */
  folder: string | null;
  isInJunk: boolean;
  /** Its Message-ID without the brackets, by which a mail client finds it. */
  messageId: string | null;
}

export interface MessageDetail {
  /** Null once the message's text is no longer kept. */
  assessment: Assessment | null;
  /** Plain text, and only its beginning. */
  text: string | null;
  messageId: string | null;
}

/** What verdicts on several messages did. The numbers count messages. */
export interface BulkResult {
  learned: number;
  moved: number;
  /** The account is busy or out of reach, and the next sweep makes the moves. */
  pending: boolean;
  /** For `POST /corrections/undo`, one for each message. */
  corrections: string[];
}

export interface SenderEntry {
  /** An address, a domain or a mailing list. */
  entry: string;
  list: SenderList;
  /** Null if it holds for every account. */
  account: string | null;
}

/**
 * Every route, as "METHOD path" below API_PREFIX. A POST's request is its JSON body and a GET's is its query.
 * All but pairing need "Authorization: Bearer TOKEN". Where `account` is optional, leaving it out means all.
 */
export interface Routes {
  /** Needs no token. Tells a client that it has found Spambroom. */
  "GET /hello": { request: Nothing; response: { product: "spambroom"; version: string } };
  /** Needs no token. The daemon's page then shows `number`, and asks the user whether to let the client in. */
  "POST /pair/request": { request: { client: string }; response: { secret: string; number: string } };
  /** Needs no token. Gives the token once, after which the request counts as expired. */
  "POST /pair/poll": { request: { secret: string }; response: PairingAnswer };
  "POST /pair": { request: { code: string; client: string }; response: { token: string } };
  /** Revokes the token that it is called with. */
  "POST /unpair": { request: Nothing; response: Nothing };
  "GET /status": { request: Nothing; response: Status };
  "POST /errors/clear": { request: Nothing; response: Nothing };
  /** Changes nothing. */
  "POST /assess": { request: RawMessage; response: Assessment };
  "POST /corrections": { request: Correction; response: CorrectionResult };
  /** Many corrections, whose messages are moved together. One that is not mail has an `error`, and stops no other. */
  "POST /corrections/batch": {
    request: Omit<Correction, "id" | "raw"> & { messages: Pick<Correction, "id" | "raw">[] };
    response: { results: { id: string; moved: boolean; pending: boolean; error: string | null }[] };
  };
  /** `POST /corrections/undo` for many. `moved` is the ids whose messages went back. */
  "POST /corrections/undo/batch": {
    request: { account: string | null; ids: string[] };
    response: { moved: string[] };
  };
  /** Restores the earlier label, and the earlier folder if the daemon moved the message. Safe to repeat. */
  "POST /corrections/undo": { request: { account: string | null; id: string }; response: { moved: boolean } };
  /** Puts an address on one list and takes it off the other; `null` takes it off both. */
  "POST /senders": { request: { address: string; list: SenderList | null }; response: Nothing };
  "GET /senders": { request: Nothing; response: { entries: SenderEntry[] } };
  /** Takes what was typed or pasted, one entry or many. Adds all or none. */
  "POST /senders/add": {
    request: { text: string; list: SenderList; account: string | null };
    response: { added: string[] };
  };
  "POST /senders/remove": { request: SenderEntry; response: Nothing };
  /** The newest first. `search` looks for all of its words in sender and subject. `after` is an earlier `next`. */
  "GET /messages": {
    request: { account?: string; filter?: MessageFilter; search?: string; limit?: number; after?: string };
    response: { messages: MessageRow[]; total: number; next: string | null };
  };
  "GET /messages/detail": { request: { account: string; id: number }; response: MessageDetail };
  /** Learns the label, and moves the messages to Junk or out of it, all at once. */
  "POST /messages/verdicts": {
    request: { account: string; ids: number[]; label: Label };
    response: BulkResult;
  };
  "GET /questions/detail": { request: { account: string; id: string }; response: MessageDetail };
  /** The sweeper's own moves to Junk, the newest first. */
  "GET /moves": { request: { account?: string; limit?: number }; response: { moves: Move[] } };
  /** The same as `spambroom undo ID`. */
  "POST /moves/bring-back": { request: { account: string; id: number }; response: Nothing };
  /** Unsure mail that is still in place and has no verdict from the user, the newest first. */
  "GET /review": { request: { account?: string; limit?: number }; response: { messages: MessageSummary[] } };
  /** A correction of a message in the review list. */
  "POST /review/verdict": { request: { account: string; id: number; label: Label }; response: Nothing };
  /** What `spambroom review` would ask. `limit` is for each account. */
  "GET /questions": { request: { account?: string; limit?: number }; response: { questions: Question[] } };
  /** Safe to repeat, also with `move` added. */
  "POST /questions/answers": { request: Answers; response: AnswersResult };
  /** One entry for each day up to today, the oldest first. */
  "GET /days": { request: { account?: string; days?: number }; response: { days: DayCounts[] } };
  /** Answers at once, with the job already showing as running in the status. */
  "POST /jobs": { request: { account: string; kind: Job["kind"] }; response: Nothing };
  "POST /settings": { request: { account: string; mode?: Mode; strictness?: Strictness }; response: Nothing };
}

export type Route = keyof Routes;
export type RequestOf<R extends Route> = Routes[R]["request"];
export type ResponseOf<R extends Route> = Routes[R]["response"];

export const ERROR_STATUS = {
  /** The request does not fit its route, or what it carries is not mail. */
  invalid: 400,
  /** No token, or a revoked one. */
  unauthorized: 401,
  /** A pairing code that is wrong, expired or used up. */
  "bad-code": 403,
  /** A foreign Host header, or a web page's origin. */
  forbidden: 403,
  /** No such route, account or message. */
  "not-found": 404,
  /** The account already has a job running. */
  busy: 409,
  "too-large": 413,
  failed: 500,
  /** The mail server cannot be reached. Worth repeating later. */
  unavailable: 503,
} as const;

export type ErrorCode = keyof typeof ERROR_STATUS;

/** The body of every answer whose status is not 200. */
export interface ErrorBody {
  error: { code: ErrorCode; message: string };
}

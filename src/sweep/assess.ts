import type { Label, Reason } from "../filter/classifier.js";
import type { Excerpt } from "../message/excerpt.js";
import { fingerprint } from "../message/fingerprint.js";
import { type Identity, identityOf } from "../message/identity.js";
import { readExcerpt } from "../message/read.js";
import type { Model } from "../model/model.js";
import { isOwnMail } from "../store/own-mail.js";
import type { Account } from "./account.js";
import { recognise } from "./scan/identities.js";
import { decide, type Decision } from "./verdict/decide.js";
import type { SenderLists } from "./verdict/lists.js";
import { describeCause, describeOverride } from "./verdict/overrides.js";
import { senderOf, type Standing, standingByLists, standings } from "./verdict/senders.js";

/** A message that has been read. */
export interface Known {
  fingerprint: string;
  excerpt: Excerpt;
  /** Where it was read from its bytes, and not recalled. */
  identity?: Identity;
}

export interface Assessment extends Decision {
  fingerprint: string;
  subject: string;
  sender: string;
  /** Null too where a mailing list or an alias decides, since no entry of the sender's is then at work. */
  senderList: Standing["list"];
  /** The filter's, from 0 to 100, whatever settled the verdict. */
  score: number;
  /** `reason` in words. */
  why: string;
  /** Which list or trust was overridden and why, as a sentence. */
  overridden: string | null;
  userVerdict: Label | null;
  /** The filter has learned enough to move mail. */
  ready: boolean;
  reasons: { for: Reason[]; against: Reason[] };
}

export interface AssessOptions {
  /** False to answer from the model as it is, even if it has yet to be built. */
  wait?: boolean;
}

export async function readKnown({ ledger }: Pick<Account, "ledger">, raw: Buffer): Promise<Known> {
  const excerpt = await readExcerpt(raw);
  const { fingerprint, identity } = recognise(ledger, identityOf(raw));
  return { fingerprint, identity, excerpt };
}

/** The verdict that a sweep would give this message now, and why. Changes nothing. */
export async function assess(
  { name, model, ledger, settings }: Account,
  message: Buffer | Known,
  { wait = true }: AssessOptions = {},
): Promise<Assessment> {
  const known = Buffer.isBuffer(message) ? await readKnown({ ledger }, message) : message;
  const { fingerprint, excerpt } = known;
  if (wait) await model.prepare({ onlyShown: true });
  const userVerdict = ledger.verdicts.get(fingerprint)?.label ?? null;
  const assessment = weigh(model, known, standings(settings, ledger)(known), userVerdict);
  if (!isOwnMail(name, fingerprint, excerpt)) return assessment;
  const why = "Spambroom wrote this message";
  return {
    ...assessment,
    score: 0,
    verdict: "ham",
    reason: "allow",
    why,
    overridden: null,
    reasons: { for: [], against: [] },
  };
}

/** For the filter that is used when there is no account, which knows of no correspondents or corrections. */
export async function assessWithoutAccount(
  model: Model,
  lists: SenderLists,
  raw: Buffer,
): Promise<Assessment> {
  const excerpt = await readExcerpt(raw);
  await model.prepare();
  return weigh(model, { fingerprint: fingerprint(raw), excerpt }, standingByLists(excerpt, lists), null);
}

function weigh(
  model: Model,
  { fingerprint, excerpt }: Known,
  sender: Standing,
  userVerdict: Label | null,
): Assessment {
  const { score, verdict: filterVerdict, canMove } = model.judge(excerpt, sender.familiarity);
  const decision = decide({ filterVerdict, userVerdict, sender });
  return {
    fingerprint,
    subject: excerpt.subject,
    sender: senderOf(excerpt),
    senderList: sender.through ? null : sender.list,
    score,
    ...decision,
    why: describeCause(decision, sender),
    overridden: describeOverride(decision, sender),
    userVerdict,
    ready: canMove,
    reasons: model.explain(excerpt, sender.familiarity),
  };
}

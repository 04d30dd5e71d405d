import type { Label, Reason } from "../filter/classifier.js";
import type { Excerpt } from "../message/excerpt.js";
import { fingerprint } from "../message/fingerprint.js";
import { readExcerpt } from "../message/read.js";
import type { Model } from "../model/model.js";
import { isOwnMail } from "../store/own-mail.js";
import type { Account } from "./account.js";
import { WHY } from "./verdict/causes.js";
import { decide, type Decision } from "./verdict/decide.js";
import {
  isForged,
  listOf,
  type SenderLists,
  senderOf,
  type Standing,
  standingOf,
} from "./verdict/senders.js";

/** A message that has been read. */
export interface Known {
  fingerprint: string;
  excerpt: Excerpt;
}

export interface Assessment extends Decision {
  fingerprint: string;
  subject: string;
  sender: string;
  senderList: Standing["list"];
  /** The filter's, from 0 to 100, whatever settled the verdict. */
  score: number;
  /** `reason` in words. */
  why: string;
  userVerdict: Label | null;
  /** The filter has learned enough to move mail. */
  ready: boolean;
  reasons: { for: Reason[]; against: Reason[] };
}

export interface AssessOptions {
  /** False to answer from the model as it is, even if it has yet to be built. */
  wait?: boolean;
}

export async function readKnown(raw: Buffer): Promise<Known> {
  return { fingerprint: fingerprint(raw), excerpt: await readExcerpt(raw) };
}

/** The verdict that a sweep would give this message now, and why. Changes nothing. */
export async function assess(
  { name, model, ledger, settings }: Account,
  message: Buffer | Known,
  { wait = true }: AssessOptions = {},
): Promise<Assessment> {
  const known = Buffer.isBuffer(message) ? await readKnown(message) : message;
  const { fingerprint, excerpt } = known;
  if (wait) await model.prepare({ onlyShown: true });
  const userVerdict = ledger.verdicts.get(fingerprint)?.label ?? null;
  const assessment = weigh(model, known, standingOf(excerpt, settings, ledger), userVerdict);
  if (!isOwnMail(name, fingerprint, excerpt)) return assessment;
  const why = "Spambroom wrote this message";
  return { ...assessment, score: 0, verdict: "ham", reason: "allow", why, reasons: { for: [], against: [] } };
}

/** For the filter that is used when there is no account, which knows of no correspondents or corrections. */
export async function assessWithoutAccount(
  model: Model,
  lists: SenderLists,
  raw: Buffer,
): Promise<Assessment> {
  const known = await readKnown(raw);
  const sender = {
    list: listOf(senderOf(known.excerpt), lists),
    trusted: false,
    forged: isForged(known.excerpt),
  };
  await model.prepare();
  return weigh(model, known, sender, null);
}

function weigh(
  model: Model,
  { fingerprint, excerpt }: Known,
  sender: Standing,
  userVerdict: Label | null,
): Assessment {
  const { score, verdict: filterVerdict, canMove } = model.judge(excerpt);
  const decision = decide({ filterVerdict, userVerdict, sender });
  return {
    fingerprint,
    subject: excerpt.subject,
    sender: senderOf(excerpt),
    senderList: sender.list,
    score,
    ...decision,
    why: WHY[decision.reason],
    userVerdict,
    ready: canMove,
    reasons: model.explain(excerpt),
  };
}

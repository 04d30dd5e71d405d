import type { Label } from "../../filter/classifier.js";
import { isUnwelcome } from "../../filter/familiarity.js";
import { isNearCopy } from "../../filter/near-copies.js";
import type { Copy } from "../../store/ledger/copies.js";
import type { Account } from "../account.js";
import type { Known } from "../assess.js";
import { storedMessage } from "../corrections/recall.js";
import { groupBy } from "../group-by.js";
import { senderOf, standings } from "../verdict/senders.js";

/** The newest of the mail that sweeps have marked. */
const MOST_MARKED = 200;

export interface Member extends Known {
  /** Where it lies, if that is a swept folder or a junk folder. */
  copy: Copy | undefined;
}

/** Near-copies that one answer covers. The first is the one to show. */
export interface Group {
  members: Member[];
  likely: Label;
  /** `model`: its answer teaches much. `sweep`: a sweep marked it. `split`: it was taken out of a larger group. */
  origin: "model" | "sweep" | "split";
}

/** All that could be asked: the model's groups in its order, then marked mail, the newest first. */
export function openGroups(account: Account): Group[] {
  const { model, ledger } = account;
  const taken = new Set<string>();
  const membersOf = (fingerprints: string[]): Member[] =>
    fingerprints.flatMap((fingerprint) => {
      const known = taken.has(fingerprint) ? undefined : unanswered(account, fingerprint);
      taken.add(fingerprint);
      return known ? { ...known, copy: ledger.copies.presentOf(fingerprint)[0] } : [];
    });
  const groups = model
    .questions()
    .map(({ fingerprints, likely }): Group => ({ members: membersOf(fingerprints), likely, origin: "model" }))
    .filter(({ members }) => members.length > 0);
  addMarked(account, groups, membersOf(markedMail(account)));
  return groups.flatMap((group) => splitBySender(account, group));
}

/** Quick, where the questions themselves are not needed. */
export function hasQuestions(account: Account): boolean {
  const isOpen = (fingerprint: string): boolean => unanswered(account, fingerprint) !== undefined;
  return (
    account.model.questions().some(({ fingerprints }) => fingerprints.some(isOpen)) ||
    markedMail(account).some(isOpen)
  );
}

function markedMail({ ledger }: Account): string[] {
  return ledger.history.review(MOST_MARKED).map(({ fingerprint }) => fingerprint);
}

function unanswered(account: Account, fingerprint: string): Known | undefined {
  const { ledger, model } = account;
  // A restored backup brings verdicts that the ledger has never seen.
  const hasVerdict = ledger.verdicts.get(fingerprint)?.label || model.labelOf(fingerprint)?.source === "user";
  return hasVerdict ? undefined : storedMessage(account, fingerprint);
}

/** Puts each with its near-copies, or else into a group of its own. */
function addMarked({ model }: Account, groups: Group[], marked: Member[]): void {
  if (marked.length === 0) return;
  const sketched = groups
    .filter(({ likely }) => likely === "spam")
    .map((group) => ({ group, sketch: model.sketchOf(group.members[0]!.excerpt) }));
  for (const member of marked) {
    const sketch = model.sketchOf(member.excerpt);
    const alike = sketch && sketched.find((each) => each.sketch && isNearCopy(each.sketch, sketch));
    if (alike) alike.group.members.push(member);
    else {
      const group: Group = { members: [member], likely: "spam", origin: "sweep" };
      groups.push(group);
      sketched.push({ group, sketch });
    }
  }
}

/**
 * Phishing copies real mail word for word. So mail that may be good, being in Junk by mistake or from someone who has
 * written before, shares an answer only with mail of the same sender that the server's checks found no different.
 */
function splitBySender({ ledger, settings }: Account, group: Group): Group[] {
  const standingOf = standings(settings, ledger);
  const partOf = (member: Member): string => {
    const { trusted, familiarity, list, failedCheck } = standingOf(member);
    const isKnown = trusted || list === "allow" || !isUnwelcome(familiarity);
    const isProtected = group.likely === "ham" || isKnown || ledger.verdicts.get(member.fingerprint)?.stay;
    return isProtected ? JSON.stringify([senderOf(member.excerpt), failedCheck]) : "";
  };
  return [...groupBy(group.members, partOf).values()]
    .sort((a, b) => b.length - a.length)
    .map((members, index) => ({
      members: members.toSorted((a, b) => Number(!a.copy) - Number(!b.copy)),
      likely: group.likely,
      origin: index === 0 ? group.origin : "split",
    }));
}

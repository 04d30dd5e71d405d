import type { AccountSettings } from "../../config/settings.js";
import type { Judgement } from "../../filter/calibration.js";
import { hasFlag } from "../../imap/keywords.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import type { Stay } from "../../store/ledger/verdicts.js";
import { KEYWORD } from "../keywords.js";
import type { Mail } from "../scan/sighting.js";
import { decide, type Decision } from "./decide.js";
import { type Circumstances, plan, type Plan } from "./plan.js";
import type { Standing } from "./senders.js";
import { stayFromFlags } from "./stay.js";
import type { UnseenRescues } from "./unseen-rescues.js";

export interface Scored {
  mail: Mail;
  sender: Standing;
  judgement: Judgement;
}

export interface Judged extends Scored, Pick<Decision, "verdict"> {
  /** Null if nothing is to be done. */
  plan: Plan | null;
  stay: Stay | null;
}

export interface Knowledge extends Pick<Circumstances, "obstacle" | "brake"> {
  /** Only read. */
  ledger: Ledger;
  settings: AccountSettings;
  /**
   * For mail that is new to its folder. `lastUid` is how far the folder had been read before, and `twins`
   * has the flags, by id, of its other copies that have just been seen.
   */
  arrivals?: { unseenRescues: UnseenRescues; lastUid: number; twins: Map<number, string[]> };
}

/** From a message's score, its sender and the lists to what should be done. Changes nothing that is stored. */
export function judge({ mail, sender, judgement }: Scored, knowledge: Knowledge): Judged {
  const { ledger, settings, obstacle, brake, arrivals } = knowledge;
  const said = ledger.verdicts.get(mail.fingerprint);
  const decision = decide({ filterVerdict: judgement.verdict, userVerdict: said?.label ?? null, sender });
  const { verdict } = decision;
  const cameThroughJunk = arrivals?.unseenRescues.mayInclude(mail, { isLate: mail.uid <= arrivals.lastUid });
  let stay = said?.stay ?? null;
  if (verdict === "spam" && !stay) {
    const mayBeRescue =
      arrivals &&
      (cameThroughJunk || mayBeFromJunk(ledger, mail, arrivals.twins) || isLikeRescue(ledger, mail));
    stay = stayFromFlags(mail.flags) ?? (mayBeRescue ? "maybe-rescued" : null);
  }
  const circumstances = { mode: settings.mode, filterReady: judgement.canMove, brake, stay, obstacle };
  return { mail, sender, judgement, verdict, stay, plan: plan(decision, circumstances) };
}

/** Whether it could be a message that the ledger still has in Junk: moved unseen, or copied. */
function mayBeFromJunk({ copies }: Ledger, mail: Mail, twins: Map<number, string[]>): boolean {
  return copies.of(mail.fingerprint).some(({ id, side, receivedAt }) => {
    if (side !== "junk") return false;
    const flags = twins.get(id);
    // A copy keeps its original's date and keywords, and mail that bears ours is not judged.
    return !flags || (receivedAt === mail.receivedAt && !hasFlag(flags, KEYWORD.moved));
  });
}

/** A client that moves a message by sending or uploading it again may add or drop the headers that identify it. */
function isLikeRescue({ identities, copies, verdicts }: Ledger, { identity, fingerprint }: Mail): boolean {
  const hasLeftJunk = (other: string): boolean =>
    copies.of(other).some(({ side, gone }) => side === "junk" && gone);
  const others = identity.sendingKey === null ? [] : identities.sentAs(identity.sendingKey);
  return others.some((other) => other !== fingerprint && (verdicts.get(other)?.stay || hasLeftJunk(other)));
}

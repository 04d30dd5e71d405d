import type { AccountSettings } from "../../config/settings.js";
import type { Judgement } from "../../filter/calibration.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import type { Stay } from "../../store/ledger/verdicts.js";
import type { Mail } from "../scan/sighting.js";
import { decide, type Decision } from "./decide.js";
import { type Circumstances, plan, type Plan } from "./plan.js";
import { standingOf } from "./senders.js";
import type { UnseenRescues } from "./unseen-rescues.js";

export interface Scored {
  mail: Mail;
  judgement: Judgement;
}

export interface Judged extends Scored, Pick<Decision, "verdict"> {
  /** Null if nothing is to be done. */
  plan: Plan | null;
  stay: Stay | null;
}

export interface Knowledge extends Pick<Circumstances, "obstacle"> {
  /** Only read. */
  ledger: Ledger;
  settings: AccountSettings;
  /** Left out for mail that has been in its folder for some time. */
  unseenRescues?: UnseenRescues;
}

/** From a message's score, its sender and the lists to what should be done. Changes nothing that is stored. */
export function judge({ mail, judgement }: Scored, knowledge: Knowledge): Judged {
  const { ledger, settings, obstacle, unseenRescues } = knowledge;
  const said = ledger.verdicts.get(mail.fingerprint);
  const sender = standingOf(mail.excerpt, settings, ledger);
  const decision = decide({ filterVerdict: judgement.verdict, userVerdict: said?.label ?? null, sender });
  const { verdict } = decision;
  const cameThroughJunk = unseenRescues?.mayInclude(mail);
  let stay = said?.stay ?? null;
  if (verdict === "spam" && unseenRescues && (cameThroughJunk || isCopiedFromJunk(ledger, mail)))
    stay ??= "maybe-rescued";
  const circumstances = { mode: settings.mode, filterReady: judgement.canMove, stay, obstacle };
  return { mail, judgement, verdict, stay, plan: plan(decision, circumstances) };
}

/** A copy keeps its original's date. A copy of what we moved would also bear our keyword, and not be judged. */
function isCopiedFromJunk({ copies, history }: Ledger, { fingerprint, receivedAt }: Mail): boolean {
  const copied = copies
    .of(fingerprint)
    .some((copy) => copy.side === "junk" && copy.receivedAt === receivedAt);
  return copied && history.list({ fingerprint, actions: ["moved"], limit: 1 }).length === 0;
}

import type { FolderState } from "../../store/ledger/folders.js";
import type { Sighting } from "./sighting.js";

/** Mail that a provider collects from another account can turn up some time after the date that it bears. */
const LONGEST_DELAY_MS = 3 * 86_400_000;

/** A message below this UID, or with an arrival date before this time, is no new mail. */
export interface Horizon {
  uid: number;
  time: number;
}

export function horizonOf(
  { firstNewUid, surveyedAt, newestArrival }: FolderState,
  lastSweepAt: number | undefined,
  now: number,
): Horizon {
  // Arrival dates are in whole seconds. A survey in the future was timed by a clock that has since been put right.
  const survey = surveyedAt !== null && surveyedAt <= now ? surveyedAt - (surveyedAt % 1000) : 0;
  // Both clocks must agree that the folder was swept long after a message's date, since either may be wrong.
  const lastLook = Math.min(newestArrival, lastSweepAt ?? 0);
  return { uid: firstNewUid, time: Math.max(survey, lastLook - LONGEST_DELAY_MS) };
}

/** It was there before the first training and shows only now, or it has been imported or taken out of an archive. */
export function isOld({ uid, receivedAt }: Pick<Sighting, "uid" | "receivedAt">, horizon: Horizon): boolean {
  return uid < horizon.uid || receivedAt < horizon.time;
}

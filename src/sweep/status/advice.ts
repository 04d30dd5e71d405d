import type { Account } from "../account.js";
import { hasQuestions } from "../review/groups.js";
import type { FilterState } from "./filter-state.js";
import type { TrackRecord } from "./record.js";

export const REVIEW_ADVICE =
  'The filter has questions about some of your mail. Answering them in "spambroom review" makes it better.';

const REPORT_ADVICE =
  "When spam reaches your Inbox, drag it to Junk instead of deleting it. That is how the filter learns what it misses.";

/** What the user can do for a trained filter, apart from what the reason for a hold-up names already. */
export function adviceFor(account: Account, filter: FilterState, { last30Days }: TrackRecord): string[] {
  return [
    ...(last30Days.reported === 0 && filter.needed.spam === 0 ? [REPORT_ADVICE] : []),
    ...(!filter.brake && hasQuestions(account) ? [REVIEW_ADVICE] : []),
  ];
}

import type { Cause } from "../../store/ledger/history.js";

/** Each cause in words, for the log, `history` and `explain`. */
export const WHY: Record<Cause, string> = {
  filter: "the filter's score",
  user: "your own verdict",
  allow: "the allow list covers it",
  block: "the block list covers it",
  trusted: "it looks like spam, but you have written to this sender, rescued their mail, or it answers yours",
  held: "it looks like spam, but you may have put it in the Inbox yourself",
  "maybe-rescued": "it looks like spam, but may just have been taken out of Junk",
  answered: "it looks like spam, but you have answered it",
  unverified: "the allow list covers it, but its origin could not be verified",
  refused: "the server kept refusing",
  "thin-evidence": "too little has been learned to move mail",
  "stale-examples": "the good mail that was learned is too old to judge new mail by",
  "many-rescues": "you have lately had to rescue several good messages",
  mode: "the mode is flag",
  "no-junk-folder": "there is no Junk folder",
  "cannot-move": "the server cannot move mail safely",
  dragged: "you moved it in a mail client",
  review: "your answer in a review",
  undo: "you asked for it back",
  rejudged: "its verdict has changed since it was tagged",
  gone: "it had left its folder",
  unreadable: "it could not be read",
};

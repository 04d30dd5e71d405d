// The pages run in two places: in a browser, served by the daemon, and in the Thunderbird add-on.

import type { AccountStatus, RequestOf, ResponseOf, Route, Status } from "../src/daemon/api/types.js";

/** A part of the window that keeps itself up to date. */
export interface View {
  root: HTMLElement;
  /** Called when it appears, every few seconds, and after each action. */
  refresh?(status: Status): void | Promise<void>;
  /** The user has gone to another page. */
  close?(): void;
}

export interface Context {
  host: Host;
  /** What follows the `?` in `#/path?…`. */
  query: URLSearchParams;
  /** Writes this query into the address, so that a reload and Back find the page as it is. */
  keep(query: URLSearchParams): void;
  /** Runs what the user asked for, shows its failure if there is one, and refreshes. Tells whether it worked. */
  act(work: () => Promise<unknown>): Promise<boolean>;
}

export interface Page {
  /** The page is at `#/path`. */
  path: string;
  title: string;
  /** Left out of the menu. */
  isHidden?: boolean;
  open(context: Context, status: Status): View;
}

/** What differs between the two places. */
export interface Host {
  call<R extends Route>(route: R, request: RequestOf<R>): Promise<ResponseOf<R>>;
  /** What to show in place of the pages while the daemon does not answer, or does not know this client. */
  problemView(problem: "stopped" | "unpaired"): Promise<Node[]>;
  /** Its own pages, which follow the shared ones in the menu. */
  pages: Page[];
  /** The path of the page to show while there is no account. */
  firstPage?: string;
  /** Shown above every page. */
  banner?(context: Context): View;
  /** Shown on the overview, below the accounts. */
  overviewCard?(context: Context): View;
  /** Goes to where accounts are added, signed in to again and removed. */
  manageAccounts(account?: string): void;
  /** Shows the message in the mail program. Fails with a sentence for the user if it is not found. */
  openMessage?(message: { messageId: string; account: AccountStatus }): Promise<void>;
  /** Called after each action. */
  changed?(): void;
}

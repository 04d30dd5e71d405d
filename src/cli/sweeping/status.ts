import type { Command } from "commander";
import { type AccountSettings, pickAccounts } from "../../config/settings.js";
import { runningDaemons } from "../../daemon/running-daemons.js";
import { shellWord } from "../../doctor/shell-word.js";
import { describeFolders, type FolderUse } from "../../imap/folder-use.js";
import { printable } from "../../printable.js";
import { isServiceInstalled } from "../../service/service.js";
import type { Account } from "../../sweep/account.js";
import { unreadFolders } from "../../sweep/backlog.js";
import { ONLY_FLAGGED } from "../../sweep/learning/forecast.js";
import { accountHealth, type Health } from "../../sweep/session/health.js";
import { adviceFor } from "../../sweep/status/advice.js";
import {
  describeFilter,
  describeHoldUp,
  type FilterState,
  filterStateOf,
} from "../../sweep/status/filter-state.js";
import { recordOf, type Tally, type TrackRecord } from "../../sweep/status/record.js";
import { isSweptOnSchedule } from "../../sweep/status/schedule.js";
import { print } from "../output.js";
import { startSession } from "../session.js";
import { forEachAccount } from "./each-account.js";
import { clockTime } from "./history-table.js";

const WEEK_MS = 7 * 86_400_000;

const RECORD_ROWS: Record<keyof Tally, string> = {
  moved: "Spam moved to Junk",
  reported: "Spam that you had to report",
  rescued: "Good mail rescued from Spambroom",
  rescuedFromProvider: "Good mail rescued from your provider",
};

const START_ADVICE =
  'To have new mail filtered as it arrives, run "spambroom service install". ' +
  "A schedule of your own shows here after its third sweep.";
const RESTART_ADVICE =
  'To start the service again, run "spambroom service install". "spambroom logs" may say why it stopped.';

interface Options {
  account?: string;
  sweptSince?: Date;
  json?: boolean;
}

interface Status extends Health, Pick<AccountSettings, "mode" | "strictness"> {
  /** Of the daemon that serves this account. */
  daemonPid: number | null;
  /** What sweeps it without being asked. A `service` is installed, and does not serve it at present. */
  sweptBy: "daemon" | "schedule" | "service" | null;
  /** As of the latest sweep or training. */
  folders: FolderUse | null;
  /** How many of them hold older mail that sweeps have yet to read. */
  unreadFolders: number;
  filter: FilterState;
  record: TrackRecord;
  /** What would help, a sentence or two each. */
  advice: string[];
  lastWeek: { moved: number; flagged: number; unsure: number; corrected: number };
}

export async function run({ account: name, sweptSince, json }: Options, command: Command): Promise<void> {
  await forEachAccount(pickAccounts(await startSession(command), name), {
    json,
    run(account) {
      const status = statusOf(account, sweptSince);
      if (!status.healthy) process.exitCode = 1;
      return status;
    },
    show,
  });
}

function statusOf(account: Account, sweptSince?: Date): Status {
  const health = accountHealth(account);
  const overdue =
    sweptSince !== undefined && (!health.lastSweepAt || new Date(health.lastSweepAt) < sweptSince);
  const { moved, flagged, unsure, corrected } = account.ledger.history.counts(new Date(Date.now() - WEEK_MS));
  const daemonPid = runningDaemons().find(({ accounts }) => accounts.includes(account.name))?.pid ?? null;
  const sweptBy = daemonPid ? "daemon" : sweeperWithoutDaemon(account);
  const [filter, record] = [filterStateOf(account), recordOf(account.ledger)];
  const advice = [
    ...(sweptBy === null ? [START_ADVICE] : sweptBy === "service" ? [RESTART_ADVICE] : []),
    ...adviceFor(account, filter, record),
  ];
  return {
    ...health,
    healthy: health.healthy && !overdue,
    mode: account.settings.mode,
    strictness: account.settings.strictness,
    daemonPid,
    sweptBy,
    folders: account.ledger.facts.get("folderUse") ?? null,
    unreadFolders: unreadFolders(account.ledger).length,
    filter,
    record,
    advice: health.trainedAt ? advice : [],
    lastWeek: { moved, flagged, unsure, corrected },
  };
}

function sweeperWithoutDaemon({ ledger }: Account): Status["sweptBy"] {
  if (isSweptOnSchedule(ledger)) return "schedule";
  return isServiceInstalled() ? "service" : null;
}

function headline({ healthy, failingSince, trainedAt, sweptBy, filter }: Status): string {
  if (failingSince) return `failing since ${clockTime(failingSince)}`;
  if (!trainedAt) return 'not trained yet; run "spambroom train"';
  if (!healthy) return "not swept lately";
  if (sweptBy === null) return "healthy, but nothing filters new mail automatically";
  if (sweptBy === "service") return "healthy, but the service is not filtering it";
  return filter.brake ? "healthy, but spam is only flagged for now" : "healthy";
}

function describeSweeper({ daemonPid, sweptBy }: Status): string {
  if (daemonPid) return `The daemon is running (process ${daemonPid}).`;
  return sweptBy === "schedule" ? "It is swept on a schedule of your own." : "The daemon is not running.";
}

function describeRecord({ last7Days, last30Days }: TrackRecord): string[] {
  const row = (title: string, ...cells: (string | number)[]): string =>
    title.padEnd(36) + cells.map((cell) => String(cell).padStart(9)).join("");
  const keys = Object.keys(RECORD_ROWS) as (keyof Tally)[];
  return [
    row("In the last", "7 days", "30 days"),
    ...keys.map((key) => row(RECORD_ROWS[key], last7Days[key], last30Days[key])),
  ];
}

function describeUse({ folders, unreadFolders: unread }: Status, name: string): string[] {
  if (!folders) return [];
  // The command replaces the list, so it repeats what is on it.
  const ignoring = folders.ignored.map((path) => shellWord(printable(path)));
  const reading = `Sweeps are still reading the older mail in ${unread} ${unread === 1 ? "folder" : "folders"}.`;
  return [
    ...describeFolders(folders),
    `To leave a folder out, run: spambroom config set accounts.${name}.folders.ignore ${[...ignoring, "FOLDER"].join(" ")}`,
    ...(unread > 0 ? [reading] : []),
    "",
  ];
}

function show(status: Status, name: string): void {
  const { lastError, lastSweepAt, signInHeldUntil, trainedAt, filter } = status;
  const { flagged, unsure } = status.lastWeek;
  const lines = [
    ...(lastError?.split("\n") ?? []),
    ...(signInHeldUntil ? [`No sign-in is tried before ${clockTime(signInHeldUntil)}.`] : []),
    `Mode ${status.mode}, strictness ${status.strictness}. Last sweep: ${lastSweepAt ? clockTime(lastSweepAt) : "never"}.`,
    describeSweeper(status),
    `Left in place in the last 7 days: ${flagged} flagged, ${unsure} unsure.`,
    ...(trainedAt
      ? ["", ...describeRecord(status.record), "", ...describeUse(status, name), ...describeFilter(filter)]
      : []),
    // The last sweep's word on that may be out of date.
    ...status.notices.filter(
      (notice) => !notice.startsWith(ONLY_FLAGGED) && notice !== describeHoldUp(filter),
    ),
    ...status.advice,
  ];
  print(`${name}: ${headline(status)}`);
  for (const line of lines) print(line && `  ${line}`);
}

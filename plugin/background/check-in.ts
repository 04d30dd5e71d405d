import { type Problem, problemOf } from "../../web/client.js";
import { fetchStatus } from "../shared/api.js";
import { stored } from "../shared/storage.js";
import { text } from "../shared/strings.js";
import { refreshButtons } from "./button.js";
import { takingTurns } from "./in-turn.js";
import { notify } from "./notify.js";
import { announceOutages } from "./outages.js";
import { deliverWaiting } from "./outbox.js";

/** Under the 30 s after which Thunderbird suspends an idle add-on: waking it would delay the next score. */
const PERIOD_SECONDS = 20;
/** A restart of the daemon is not worth a notification. */
const SILENT_CHECKS_BEFORE_NOTICE = 15;

const inTurn = takingTurns();
let lastProblem: Problem | null | undefined;
let silentChecks = 0;

/** Delivers what waits, passes on the daemon's alerts, and keeps the buttons true to its state. */
export function checkIn(): Promise<void> {
  return inTurn(async () => {
    const waiting = (await stored()).outbox.length;
    let problem: Problem | null = null;
    try {
      const { accounts } = await fetchStatus();
      await deliverWaiting();
      await announceOutages(accounts);
    } catch (error) {
      problem = problemOf(error);
    }
    if (problem !== lastProblem || (waiting && !problem)) await refreshButtons();
    lastProblem = problem;
    silentChecks = problem === "stopped" ? silentChecks + 1 : 0;
    if (silentChecks === SILENT_CHECKS_BEFORE_NOTICE) await notify("outage", text("buttonTitle_stopped"));
  });
}

export function checkInRegularly(): void {
  messenger.alarms.onAlarm.addListener(checkIn);
  messenger.alarms.create("check-in", { periodInMinutes: PERIOD_SECONDS / 60 });
  messenger.storage.onChanged.addListener((changes) => {
    if ("pairing" in changes) void checkIn();
    if ("accountChoices" in changes || "knownAccounts" in changes) void refreshButtons();
  });
  void checkIn();
}

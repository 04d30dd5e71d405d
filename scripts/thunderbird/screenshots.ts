// Saves every view of the add-on, in both themes, to the folder given.

import { mkdir } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ensurePrograms } from "../support/debian.js";
import { Desktop } from "./desktop.js";
import { type Area, Screen } from "./screen.js";
import { addFailingAccount, fillMailbox, HAM, IMITATION, PHISHING, STRANGER, UNSURE } from "./showcase.js";

const [WIDTH, HEIGHT] = [1280, 860];
/** Nothing signals that a frame has reached the display. */
const PAINT_MS = 1200;
/** The parts of the window that the README shows. */
const AREAS: Record<string, Area> = {
  popup: { x: 42, y: 82, width: 1238, height: 450 },
};
const POPUPS: [view: string, folder: string, subject: string][] = [
  ["popup", "INBOX", IMITATION],
  ["popup-neutral", "INBOX", STRANGER],
  ["popup-good", "INBOX", HAM[0] as string],
  ["popup-spam", "Junk", PHISHING],
  ["popup-hijacked", "INBOX", UNSURE[0] as string],
];

async function capture(view: string, show?: () => Promise<unknown>): Promise<void> {
  for (const theme of ["dark", "light"]) {
    await thunderbird.run(
      `const { AddonManager } = ChromeUtils.importESModule("resource://gre/modules/AddonManager.sys.mjs");
       await (await AddonManager.getAddonByID(args[0])).enable();`,
      `thunderbird-compact-${theme}@mozilla.org`,
    );
    await show?.();
    await sleep(PAINT_MS);
    await screen.capture(join(folder, `${view}-${theme}.png`), AREAS[view]);
  }
}

async function captureViews(): Promise<void> {
  await thunderbird.run("main.moveTo(0, 0); main.resizeTo(...args);", WIDTH, HEIGHT);
  const welcome = await addOn.install();
  await capture("welcome-looking");
  await desktop.enterPort(welcome);
  await welcome.shows("#current", /\S/);
  await capture("welcome-found");
  await welcome.click("#ask");
  await capture("welcome-asking");
  await welcome.click("#cancel");
  await desktop.pair(welcome);
  await capture("paired");

  await window.openFolder("INBOX");
  await thunderbird.run(
    "pane.paneLayout.folderPaneVisible = false; pane.paneLayout.messagePaneSplitter.width = 860;",
  );
  for (const [view, mailFolder, subject] of POPUPS) {
    await window.openFolder(mailFolder);
    await window.select(subject);
    await capture(view, () => addOn.openPopup());
    await addOn.closePopup();
  }
  await capture("popup-details", async () => (await addOn.openPopup()).click("summary"));
  await addOn.closePopup();
  await capture("dashboard", () => addOn.openDashboard());
  await capture("dashboard-history", () => addOn.openDashboard("history"));

  await window.openFolder("INBOX");
  await window.select(UNSURE[1] as string);
  const popup = await addOn.openPopup();
  await popup.click("#spam");
  await capture("corrected");
  await addOn.closePopup();

  await window.selectFirst(200);
  await window.chooseFromAddOnMenu("This is spam");
  await capture("many-question");
  await addOn.question.click("#confirm");
  await addOn.question.shows("#report", /^[1-9]\d* of/);
  await screen.capture(join(folder, "many-progress.png"));
  await addOn.question.click("#cancel");
  await addOn.question.shows("#close", /\S/);
  await capture("many-done");
  await addOn.question.click("#undo");
  await addOn.closeQuestion("#close");

  await (await addOn.openDashboard("thunderbird")).fill("#choices select", "Not swept");
  await capture("dashboard-unswept");
  await window.openFolder("INBOX");
  await window.select(HAM[1] as string);
  await capture("popup-unswept", () => addOn.openPopup());
  await addOn.closePopup();

  await addFailingAccount(desktop);
  const dashboard = await addOn.openDashboard();
  await dashboard.shows(".health", "Not filtering");
  await capture("dashboard-failing");
  await dashboard.run("scrollTo(0, document.body.scrollHeight);");
  await capture("dashboard-errors");

  await desktop.stopDaemon();
  await window.openFolder("INBOX");
  await window.select(HAM[0] as string);
  await capture("popup-stopped", () => addOn.openPopup());
  await addOn.closePopup();
  await capture("dashboard-stopped", () => addOn.openDashboard());
}

const folder = process.argv[2] ?? "";
if (!folder) throw new Error("Name the folder for the screenshots.");
await mkdir(folder, { recursive: true });
await ensurePrograms({ thunderbird: "thunderbird", Xvfb: "xvfb", import: "imagemagick" });
const screen = await Screen.start(WIDTH, HEIGHT);
const desktop = await Desktop.create({ display: screen.display });
const { thunderbird, window, addOn } = desktop;
try {
  await fillMailbox(desktop);
  await desktop.startDaemon();
  await thunderbird.start();
  await captureViews();
} finally {
  await desktop.remove();
  await screen.stop();
}

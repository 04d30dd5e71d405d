import { DEFAULT_PORT } from "../../../src/daemon/api/types.js";
import { messageOf } from "../../../web/client.js";
import { byId, setText } from "../../../web/dom.js";
import { fetchStatus, openDaemonPage } from "../../shared/api.js";
import { askToPair, collectAnswer, type Found, lookAt, pairByCode } from "../../shared/pairing.js";
import { stored } from "../../shared/storage.js";
import { text } from "../../shared/strings.js";
import { ask } from "../../shared/tasks.js";
import { showAccountChoices } from "../account-choices.js";
import { translatePage } from "../translate.js";

const POLL_MS = 1000;

type State = Found | "asking" | "paired";

const port = byId<HTMLInputElement>("port");
const code = byId<HTMLInputElement>("code");
const byHand = byId<HTMLDetailsElement>("by-hand");
let shown: State | undefined;
/** Set while the daemon's page asks the user. */
let request: { port: number; secret: string } | undefined;

function show(state: State): void {
  if (state === shown) return;
  shown = state;
  for (const section of byId("state").querySelectorAll("section")) section.hidden = section.id !== state;
  byHand.hidden = state === "asking" || state === "paired";
  byHand.open ||= state === "older";
  if (byHand.hidden) byId(state).focus();
}

async function isPaired(): Promise<boolean> {
  return fetchStatus().then(
    () => true,
    () => false,
  );
}

async function update(): Promise<void> {
  const asked = request;
  if (asked) {
    const answer = await collectAnswer(asked.port, asked.secret).catch(() => "expired" as const);
    if (answer === "waiting" || request !== asked) return;
    request = undefined;
    if (answer !== "allowed") setText(byId("error"), text(`request_${answer}`));
  }
  if (await isPaired()) {
    await showAccountChoices(byId("choices"));
    return show("paired");
  }
  const found = port.validity.valid ? await lookAt(port.valueAsNumber) : "nothing";
  if (!request) show(found);
}

async function keepLooking(): Promise<void> {
  await update().catch((error: unknown) => setText(byId("error"), messageOf(error)));
  setTimeout(keepLooking, POLL_MS);
}

async function attempt(work: () => Promise<unknown>): Promise<void> {
  setText(byId("error"), "");
  await work().catch((error: unknown) => setText(byId("error"), messageOf(error)));
}

async function askForApproval(): Promise<void> {
  const chosenPort = port.valueAsNumber;
  const { secret, number } = await askToPair(chosenPort);
  request = { port: chosenPort, secret };
  byId("number").textContent = number;
  show("asking");
  await openDaemonPage("devices", chosenPort);
}

async function start(): Promise<void> {
  translatePage();
  byId("ask").addEventListener("click", () => attempt(askForApproval));
  byId("reopen").addEventListener("click", () => attempt(() => openDaemonPage("devices", request?.port)));
  byId("cancel").addEventListener("click", () => {
    request = undefined;
    show("current");
  });
  byId("pairing").addEventListener("submit", (event) => {
    event.preventDefault();
    code.select();
    void attempt(() => pairByCode(port.valueAsNumber, code.value.trim()).then(update));
  });
  byId("dashboard").addEventListener("click", () => ask("openDashboard"));
  port.value = String((await stored()).pairing?.port ?? DEFAULT_PORT);
  await keepLooking();
}

void start();

import { messageOf } from "../../../web/client.js";
import { byId, setText } from "../../../web/dom.js";
import { mainFolders } from "../../shared/folders.js";
import { accountOf } from "../../shared/messages.js";
import { describeOutcome } from "../../shared/outcome.js";
import { text } from "../../shared/strings.js";
import { ask, type ManyMessages } from "../../shared/tasks.js";
import { translatePage } from "../translate.js";

const POLL_MS = 200;
const BUTTONS = ["undo", "cancel", "confirm", "close"] as const;

const key = location.hash.slice(1);
const progress = byId<HTMLProgressElement>("progress");
let cancel = (): unknown => window.close();

/** The last of the buttons gets the focus. */
function show(heading: string, report: string, ...buttons: (typeof BUTTONS)[number][]): void {
  setText(byId("heading"), heading);
  setText(byId("report"), report);
  for (const id of BUTTONS) byId(id).hidden = !buttons.includes(id);
  for (const id of buttons) byId(id).focus();
}

async function correct(chosen: ManyMessages): Promise<void> {
  const total = chosen.messages.length;
  let isCancelled = false;
  cancel = () => {
    isCancelled = true;
    setText(byId("heading"), text("cancelling"));
    return ask("cancelMany", key);
  };
  show(text(`marking_${chosen.label}`), text("doneOf", 0, total), "cancel");
  progress.max = total;
  progress.hidden = false;
  const timer = setInterval(async () => {
    const done = await ask("progressOfMany", key);
    if (done === null || progress.hidden) return;
    progress.value = done;
    setText(byId("report"), text("doneOf", done, total));
  }, POLL_MS);
  try {
    const outcome = await ask("correctMany", key, chosen);
    const left = isCancelled ? total - outcome.corrected - outcome.failures.length : 0;
    const report = `${describeOutcome(outcome)} ${left > 0 ? text("leftAlone", left) : ""}`.trim();
    const heading = text(left > 0 ? "cancelled" : outcome.corrected ? "finished" : "failed");
    show(heading, report, ...(outcome.corrected ? (["undo"] as const) : []), "close");
  } catch (error) {
    show(text("failed"), messageOf(error), "close");
  } finally {
    clearInterval(timer);
    progress.hidden = true;
    cancel = () => window.close();
  }
}

async function undo(): Promise<void> {
  show(text("working"), "");
  await ask("undo").then(
    () => show(text("finished"), text("undone"), "close"),
    (error: unknown) => show(text("failed"), messageOf(error), "close"),
  );
}

async function junkNameFor(messages: MessageHeader[]): Promise<string> {
  const [mailAccountId, another] = new Set(messages.map(({ folder }) => folder?.accountId));
  const folders =
    mailAccountId && !another ? await mainFolders(mailAccountId, await accountOf(messages[0]!)) : {};
  return folders.junk?.name ?? text("someJunkFolder");
}

async function start(): Promise<void> {
  translatePage();
  const { [key]: chosen } = await messenger.storage.session.get({ [key]: null as ManyMessages | null });
  if (!chosen) return window.close();
  await messenger.storage.session.remove(key);
  const { label, messages } = chosen;
  byId("confirm").textContent = text(label === "spam" ? "markSpam" : "markHam");
  byId("confirm").addEventListener("click", () => correct(chosen));
  byId("cancel").addEventListener("click", () => cancel());
  byId("undo").addEventListener("click", undo);
  byId("close").addEventListener("click", () => window.close());
  addEventListener("keydown", (event) => event.key === "Escape" && cancel());
  const help = text(`confirmHelp_${label}`, await junkNameFor(messages));
  show(text(`confirm_${label}`, messages.length), help, "cancel", "confirm");
}

void start();

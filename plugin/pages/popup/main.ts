import type { Label, RawMessage, SenderList } from "../../../src/daemon/api/types.js";
import { messageOf, problemOf } from "../../../web/client.js";
import { byId, draw, element } from "../../../web/dom.js";
import { call, hasNoAccount } from "../../shared/api.js";
import { chosenIn, readMessage } from "../../shared/messages.js";
import { describeOutcome } from "../../shared/outcome.js";
import { stored } from "../../shared/storage.js";
import { text } from "../../shared/strings.js";
import type { Received } from "../../shared/summary.js";
import { ask } from "../../shared/tasks.js";
import { problemView } from "../problem.js";
import { translatePage } from "../translate.js";
import { assessmentView } from "./assessment.js";
import { unsweptView } from "./unswept.js";

const LISTS = ["allow", "block"] as const;

let message: MessageHeader | undefined;
/** Read once, since the popup outlives the message's id when a correction moves it. */
let content: RawMessage | undefined;
let assessment: Received | null = null;
let moved = false;
let busy = false;

async function refresh(): Promise<void> {
  let correctable: boolean;
  let problem: Node[] = [];
  assessment = null;
  try {
    if (!message) throw new Error(text("noMessage"));
    content ??= await readMessage(message);
    correctable = !(await hasNoAccount());
    if (correctable) assessment = await call("POST /assess", content);
    if (content.account === null) problem = await unsweptView(message);
  } catch (error) {
    const kind = problemOf(error);
    correctable = kind === "stopped";
    problem =
      kind === "other" ? [element("p", { class: "mail" }, messageOf(error))] : await problemView(kind);
  }
  const { lastCorrection: last } = await stored();
  draw(
    byId("problem"),
    problem.map(({ textContent }) => textContent),
    () => problem,
  );
  draw(byId("assessment"), assessment, (shown) => (shown ? assessmentView(shown, !!content?.account) : []));
  // After a move Thunderbird shows the next message, while the popup is still about this one.
  byId("subject").textContent = message?.subject ?? "";
  byId("subject").hidden = !moved;
  byId("corrections").hidden = moved || !correctable;
  byId("sender").hidden = !assessment?.sender;
  byId("address").textContent = byId("address").title = assessment?.sender ?? "";
  for (const list of LISTS) {
    byId(list).textContent = text(assessment?.senderList === list ? `${list}Stop` : `${list}Sender`);
  }
  byId("undo").hidden = !last;
  byId("undo").title = last ? text(`undoTitle_${last.label}`, last.subject, last.messages.length) : "";
}

/** Runs one action at a time, and reports the sentence it gives. */
function onClick(id: string, action: () => Promise<string>): void {
  byId(id).addEventListener("click", async () => {
    if (busy) return;
    busy = true;
    byId("outcome").textContent = text("working");
    const report = await action().catch(messageOf);
    await refresh();
    byId("outcome").textContent = report;
    if (byId(id).closest("[hidden]")) byId(byId("undo").hidden ? "dashboard" : "undo").focus();
    busy = false;
  });
}

async function correct(label: Label): Promise<string> {
  const outcome = await ask("correct", message!.id, label);
  moved = outcome.moved > 0;
  return describeOutcome(outcome);
}

async function toggle(list: SenderList): Promise<string> {
  const { sender, senderList } = assessment!;
  await ask("listSender", sender!, senderList === list ? null : list);
  return text(senderList === list ? "senderUnlisted" : `${list}Done`);
}

async function start(): Promise<void> {
  translatePage();
  for (const label of ["spam", "ham"] as const) onClick(label, () => correct(label));
  for (const list of LISTS) onClick(list, () => toggle(list));
  onClick("undo", () => ask("undo").then(() => text("undone")));
  byId("dashboard").addEventListener("click", () => ask("openDashboard").then(() => window.close()));
  const [tab] = await messenger.tabs.query({ active: true, currentWindow: true });
  [message] = tab ? await chosenIn(tab) : [];
  await refresh();
  await ask("refreshButtons");
}

void start();

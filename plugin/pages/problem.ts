import { button, element } from "../../web/dom.js";
import { stored } from "../shared/storage.js";
import { text } from "../shared/strings.js";

const openWelcome = (): Promise<Tab> => messenger.tabs.create({ url: "welcome.html" });

/** What keeps the daemon from answering, and what to do about it. */
export async function problemView(problem: "stopped" | "unpaired"): Promise<Node[]> {
  const waiting = (await stored()).outbox.length;
  const advice =
    problem === "stopped"
      ? [
          element("p", { class: "muted" }, text("stoppedQueue")),
          button(text("findDaemon"), openWelcome, { class: "link" }),
        ]
      : [button(text("pairNow"), openWelcome, { class: "primary" })];
  return [
    element("h2", {}, text(`${problem}Title`)),
    element("p", {}, text(`${problem}Help`)),
    ...(waiting ? [element("p", {}, text("waiting", waiting))] : []),
    ...advice,
  ];
}

import { element } from "../dom.js";

const START = "Start Spambroom from the Start menu, from Applications or from your desktop's menu.";

/** `linkProblem` is why the link that led here did not sign the browser in. */
export function problemView(problem: "stopped" | "unpaired", linkProblem?: string): Node[] {
  if (problem === "stopped") {
    return [
      element("h2", {}, "Spambroom does not answer"),
      element("p", {}, `While it is not running, new mail is not filtered. ${START}`),
      element("p", { class: "muted" }, "This page carries on by itself once it is back."),
    ];
  }
  return [
    element("h2", {}, "This browser is not signed in"),
    element("p", {}, [linkProblem, START, "That opens this page, signed in."].filter(Boolean).join(" ")),
    element(
      "p",
      { class: "muted" },
      "For another device, make a link under Devices in a browser that is signed in. On a home server, ",
      element("code", {}, "spambroom open --print"),
      " makes one too.",
    ),
  ];
}

import type { Assessment, Label, Reason } from "../../../src/daemon/api/types.js";
import { hasScore } from "../../shared/messages.js";
import { text } from "../../shared/strings.js";
import { element } from "../dom.js";

const REASONS_SHOWN = 5;

function filled(target: HTMLElement, share: number): HTMLElement {
  target.style.setProperty("--share", `${share * 100}%`);
  return target;
}

function reasonList(side: Label, reasons: Reason[], strongest: number): HTMLElement {
  const items = reasons
    .slice(0, REASONS_SHOWN)
    .map((reason) =>
      element(
        "li",
        { title: `${reason.kind}: ${reason.text}` },
        element("span", { class: "mail" }, reason.text),
        filled(element("span", { class: "strength" }), Math.abs(reason.weight) / strongest),
      ),
    );
  if (!items.length) items.push(element("li", { class: "muted" }, text("noReasons")));
  const heading = element("h2", {}, text(`reasons_${side}`));
  return element("section", { class: side, id: `reasons-${side}` }, heading, element("ul", {}, ...items));
}

export function assessmentView(assessment: Assessment): Node[] {
  const { verdict, score, decidedBy, overridden, ready, reasons } = assessment;
  if (!hasScore(assessment)) {
    return [element("h1", {}, text("learning")), element("p", { class: "muted" }, text("learningHelp"))];
  }
  const rounded = Math.round(score);
  const ring = element(
    "div",
    { class: "score", role: "img", "aria-label": text("scoreOf", rounded) },
    `${rounded}`,
  );
  const why = text(
    decidedBy === "filter" ? `meaning_${ready ? verdict : "rough"}` : `decidedBy_${decidedBy}`,
  );
  const strongest = Math.max(...[...reasons.for, ...reasons.against].map(({ weight }) => Math.abs(weight)));
  return [
    element(
      "header",
      { class: `row ${verdict}` },
      filled(ring, score / 100),
      element(
        "div",
        {},
        element("h1", {}, text(`verdict_${verdict}`)),
        element("p", { class: "muted" }, overridden ?? why),
      ),
    ),
    element(
      "div",
      { class: "reasons" },
      reasonList("spam", reasons.for, strongest),
      reasonList("ham", reasons.against, strongest),
    ),
  ];
}

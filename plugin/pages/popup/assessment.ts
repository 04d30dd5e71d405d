import type { Label, Reason } from "../../../src/daemon/api/types.js";
import { element } from "../../../web/dom.js";
import { text } from "../../shared/strings.js";
import { hasScore, type Received, type Summary, summaryOf } from "../../shared/summary.js";

const REASONS_SHOWN = 5;
const QUOTATION = /(?<=“)([^”]+)(?=”)/;

function filled(target: HTMLElement, share: number): HTMLElement {
  target.style.setProperty("--share", `${share * 100}%`);
  return target;
}

/** Isolates what a sentence quotes, so that words written from right to left cannot reorder the rest. */
function withQuotations(sentence: string): (Node | string)[] {
  return sentence.split(QUOTATION).map((part, at) => (at % 2 ? element("bdi", {}, part) : part));
}

function ringView({ score, mark }: Summary): HTMLElement {
  if (score === null) return element("div", { class: "ring", "aria-hidden": "true" }, mark);
  const attributes = { class: "ring score", role: "img", "aria-label": text("scoreOf", score) };
  return filled(element("div", attributes, `${score}`), score / 100);
}

function headerView(summary: Summary): HTMLElement {
  const words = element(
    "div",
    { class: "grow" },
    element("h1", {}, summary.headline),
    summary.cause && element("p", { class: "muted mail" }, summary.cause),
  );
  return element("header", { class: "row" }, ringView(summary), words);
}

function reasonList(side: Label, reasons: Reason[], strongest: number): HTMLElement {
  const items = reasons.slice(0, REASONS_SHOWN).map((reason) => {
    // A sign is a sentence, and is given in full. Any other reason may be a header of any length.
    const words =
      reason.kind === "sign"
        ? element("span", { class: "mail" }, ...withQuotations(reason.text))
        : element("span", { class: "mail clamped", title: `${reason.kind}: ${reason.text}` }, reason.text);
    const strength = filled(element("span", { class: "strength" }), Math.abs(reason.weight) / strongest);
    return element("li", {}, words, strength);
  });
  if (!items.length) items.push(element("li", { class: "muted" }, text("noReasons")));
  const heading = element("h2", {}, text(`reasons_${side}`));
  return element("section", { id: `reasons-${side}` }, heading, element("ul", {}, ...items));
}

function detailsView({ score, reasons }: Received, summary: Summary): HTMLElement {
  const strongest = Math.max(...[...reasons.for, ...reasons.against].map(({ weight }) => Math.abs(weight)));
  return element(
    "details",
    {},
    element("summary", {}, text("details")),
    element(
      "div",
      { class: "weights stack" },
      summary.score === null &&
        element("p", { class: "muted" }, text("scoreDespiteWarning", Math.round(score))),
      element(
        "div",
        { class: "reasons" },
        reasonList("spam", reasons.for, strongest),
        reasonList("ham", reasons.against, strongest),
      ),
    ),
  );
}

export function assessmentView(assessment: Received, isSwept: boolean): Node[] {
  const summary = summaryOf(assessment, isSwept);
  const { signal, sentences, notes } = summary;
  const items = sentences.map((sentence) => element("li", { class: "mail" }, ...withQuotations(sentence)));
  return [
    element(
      "div",
      { class: "stack", "data-signal": signal },
      headerView(summary),
      items.length > 0 && element("ul", { id: "sentences", lang: "en", dir: "ltr" }, ...items),
      notes.length > 0 && element("p", { id: "notes", class: "muted" }, notes.join(" ")),
      hasScore(assessment) && detailsView(assessment, summary),
    ),
  ];
}

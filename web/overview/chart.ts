import type { DayCounts } from "../../src/daemon/api/types.js";
import { element } from "../dom.js";
import { shortDate } from "../time.js";

const SERIES: [string, (day: DayCounts) => number][] = [
  ["moved", ({ caught }) => caught],
  ["flagged", ({ flagged, unsure }) => flagged - unsure],
  ["unsure", ({ unsure }) => unsure],
  ["corrected", ({ corrected }) => corrected],
];

// With a time, the date is read as local; without one it would be UTC, and a day off in the west.
const dateOf = ({ day }: DayCounts): string => shortDate(new Date(`${day}T12:00`));
const totalOf = (day: DayCounts): number => day.caught + day.flagged + day.corrected;
const describe = (day: DayCounts): string =>
  `${dateOf(day)}: ${SERIES.map(([name, countOf]) => `${countOf(day)} ${name}`).join(", ")}`;

/** A round number whose half is whole too. */
function scaleTop(highest: number): number {
  const step = 2 * 10 ** Math.max(0, Math.floor(Math.log10(highest / 2)));
  return Math.max(1, Math.ceil(highest / step)) * step;
}

function bar(day: DayCounts, top: number): HTMLElement {
  const parts = SERIES.map(([name, countOf]) => {
    const part = element("span", { "data-series": name });
    part.style.height = `${(countOf(day) / top) * 100}%`;
    return part;
  });
  return element("div", { title: describe(day) }, ...parts);
}

export function chartView(days: DayCounts[]): Node[] {
  const top = scaleTop(Math.max(0, ...days.map(totalOf)));
  const legend = SERIES.map(([name, countOf]) => {
    const total = days.reduce((sum, day) => sum + countOf(day), 0);
    return element("li", { "data-series": name }, `${total.toLocaleString("en")} ${name}`);
  });
  const labelled = days.filter((_, index) => [0, days.length >> 1, days.length - 1].includes(index));
  const spoken = days.filter(totalOf).map((day) => element("li", {}, describe(day)));
  return [
    element("ul", { class: "row legend" }, ...legend),
    element(
      "div",
      { class: "plot", "aria-hidden": "true" },
      element("div", { class: "scale" }, ...[top, top / 2, 0].map((tick) => element("span", {}, `${tick}`))),
      element("div", { class: "bars" }, ...days.map((day) => bar(day, top))),
      element("div", { class: "dates" }, ...labelled.map((day) => element("span", {}, dateOf(day)))),
    ),
    element("ul", { class: "for-screen-readers" }, ...spoken),
  ];
}

import { element } from "../dom.js";
import type { Page } from "../host.js";
import { messageFinder } from "../messages/finder.js";

export const historyPage: Page = {
  path: "history",
  title: "History",
  open(context, status) {
    const finder = messageFinder(context, status, {
      heading: "Newest first",
      filters: [
        ["all", "Everything"],
        ["moved", "Moved"],
        ["left", "Flagged or unsure"],
        ["corrected", "Corrected"],
      ],
      empty: "Nothing yet. Spam and unsure mail will show here as it arrives.",
    });
    const heading = element(
      "div",
      {},
      element("h2", {}, "History"),
      element("p", { class: "muted" }, "What Spambroom did with your mail, and what you corrected."),
    );
    return { ...finder, root: element("div", { class: "stack" }, heading, finder.root) };
  },
};

import { element } from "../dom.js";
import type { Page } from "../host.js";

export const overviewPage: Page = {
  path: "",
  title: "Overview",
  open(context) {
    const card = context.host.overviewCard?.(context);
    return { root: element("div", { class: "stack" }, card?.root ?? null), refresh: card?.refresh };
  },
};

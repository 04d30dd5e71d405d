import type { Status } from "../../src/daemon/api/types.js";
import { button, element } from "../dom.js";
import type { Context } from "../host.js";
import { timeOrDate } from "../time.js";
import { counted } from "../words.js";

const SHOWN = 5;

export function errorsView({ host, act }: Context, { count, recent }: Status["errors"]): Node[] {
  const items = recent
    .slice(0, SHOWN)
    .map(({ at, account, message }) =>
      element(
        "li",
        {},
        element("p", { class: "mail lines" }, message),
        element("p", { class: "muted" }, [timeOrDate(at), account].filter(Boolean).join(" · ")),
      ),
    );
  const clear = button("Clear", () => act(() => host.call("POST /errors/clear", {})), { name: "clear" });
  const heading = `${counted(count, "error")}${count > items.length ? `, the latest ${items.length}` : ""}`;
  return [
    element("div", { class: "row" }, element("h3", { class: "grow" }, heading), clear),
    element("ul", { class: "stack" }, ...items),
  ];
}

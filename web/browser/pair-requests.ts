import { button, draw, element } from "../dom.js";
import type { Context, View } from "../host.js";
import { call } from "./session.js";

/** Asks about each add-on that wants to be paired, whichever page is open. */
export function pairRequestsBanner({ act }: Context): View {
  const root = element("div", { class: "stack", "aria-live": "polite" });
  const answer = (id: string, allow: boolean) => () =>
    act(() => call("POST /page/pair-requests/answer", { id, allow }));
  return {
    root,
    async refresh() {
      const { requests } = await call("GET /page/pair-requests", {});
      draw(root, requests, () =>
        requests.map(({ id, client, number }) =>
          element(
            "div",
            { class: "notice stack" },
            element("h2", {}, element("span", { class: "mail" }, client), " asks to connect"),
            element("p", {}, "Allow it only if it shows the number ", element("strong", {}, number), "."),
            element(
              "p",
              {},
              "It can then see and correct what Spambroom has judged. It cannot add or remove accounts, and never sees a password.",
            ),
            element(
              "div",
              { class: "row" },
              button("Allow", answer(id, true), { class: "primary" }),
              button("Refuse", answer(id, false)),
            ),
          ),
        ),
      );
    },
  };
}

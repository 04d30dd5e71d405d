import type { Status } from "../../src/daemon/api/types.js";
import { button, element, setText } from "../dom.js";
import type { Page, View } from "../host.js";
import { messageFinder } from "../messages/finder.js";
import { rowHolder } from "../messages/list.js";
import { stateOf } from "../overview/state.js";
import { matches } from "../words.js";
import { Questions } from "./questions.js";

/** Where set-up ends. */
function welcome(account: string | null): View {
  const state = element("p", { class: "mail" });
  const root = element(
    "section",
    { class: "notice ham stack welcome" },
    element("h2", {}, "Welcome. Spambroom is set up"),
    state,
    element(
      "p",
      {},
      "The review below is optional. Each answer makes the filter better, and you can stop at any time.",
    ),
    element("a", { class: "button", href: "#/" }, "Go to the overview"),
  );
  function refresh({ accounts }: Status): void {
    const added = accounts.find(({ name }) => name === account) ?? accounts.at(-1);
    if (!added) return;
    const address = added.address ?? added.user;
    root.className = `notice stack welcome ${added.outage ? "unsure" : "ham"}`;
    setText(
      state,
      added.outage
        ? `${address} is failing just now, and is not being filtered. The overview says why.`
        : `${address} is being filtered. ${stateOf(added).sentence} This goes on after you close the page.`,
    );
  }
  return { root, refresh };
}

export const reviewPage: Page = {
  path: "review",
  title: "Review",
  open(context, status) {
    const greeting = context.query.has("first") ? welcome(context.query.get("account")) : null;
    const questions = new Questions(context.host);
    const holder = rowHolder("The filter's questions", "waiting");
    const failure = element("p", { class: "notice unsure" });
    const askAgain = (): void => {
      questions.forget();
      finder.reload();
    };
    const card = element(
      "section",
      { class: "card stack", hidden: "" },
      element(
        "div",
        {},
        element("h3", {}, "The filter's questions"),
        element(
          "p",
          { class: "muted" },
          "These answers teach it most. Each also holds for the mail like it, and moves that mail where it belongs.",
        ),
      ),
      failure,
      holder,
      button("Look for more questions", askAgain, { class: "link" }),
    );
    const finder = messageFinder(context, status, {
      heading: "Unsure and flagged mail",
      hint: "Spambroom left these in place, with a tag.",
      filters: [["review", "Waiting"]],
      empty: "Nothing is waiting for you.",
      questions: {
        card,
        holder,
        async fetch({ account, search = "" }, status, listed) {
          return (await questions.beside(listed, status))
            .filter((item) => !account || item.account === account)
            .filter(({ sender, senderName, subject }) =>
              matches(`${sender} ${senderName} ${subject}`, search),
            );
        },
        onVerdict: (item) => questions.replace(item),
        onArranged() {
          setText(failure, questions.failure);
          card.hidden = !holder.hasChildNodes() && !questions.failure;
        },
      },
    });
    const heading = element(
      "div",
      {},
      element("h2", {}, "Review"),
      element(
        "p",
        { class: "muted" },
        "Mail that Spambroom would like your verdict on. Open one to see why.",
      ),
    );
    return {
      root: element("div", { class: "stack" }, greeting?.root ?? null, heading, finder.root),
      async refresh(status) {
        await Promise.all([greeting?.refresh?.(status), finder.refresh?.(status)]);
      },
      close: finder.close,
    };
  },
};

import type { Status } from "../../src/daemon/api/types.js";
import { arrange, button, draw, element, setText } from "../dom.js";
import type { Context, Page, View } from "../host.js";
import { messageItems } from "../messages/item.js";
import { MessageList, rowHolder } from "../messages/list.js";
import { Questions } from "../review/questions.js";
import { counted } from "../words.js";
import { type AccountCard, accountCard } from "./account-card.js";
import { chartView } from "./chart.js";
import { errorsView } from "./errors.js";

const DAYS = 30;
const MOVES_SHOWN = 5;
/** Counting what waits has the daemon score it. */
const RECOUNT_MS = 5000;

function noAccountCard({ host }: Context): HTMLElement {
  return element(
    "section",
    { class: "card stack", hidden: "" },
    element("h3", {}, "No mail is being filtered yet"),
    element(
      "p",
      {},
      "Give Spambroom your mail address and its password. It learns from the mail that you already have, " +
        "and then moves new spam out of your Inbox. It never deletes anything.",
    ),
    button("Add an account", () => host.manageAccounts(), { class: "primary" }),
  );
}

function accountCards(context: Context): View {
  const root = element("div", { id: "accounts", class: "stack" });
  let cards = new Map<string, AccountCard>();
  function refresh({ accounts }: Status): void {
    cards = new Map(accounts.map(({ name }) => [name, cards.get(name) ?? accountCard(context, name)]));
    for (const account of accounts) cards.get(account.name)?.update(account);
    arrange(
      root,
      [...cards.values()].map((card) => card.root),
    );
  }
  return { root, refresh };
}

function waitingCard({ host }: Context): View {
  const questions = new Questions(host);
  const sentence = element("p", { class: "muted" }, "Looking…");
  const link = element("a", { class: "button", href: "#/review" }, "Start reviewing");
  const root = element(
    "section",
    { class: "card row wrap waiting-card" },
    element("div", {}, element("h3", {}, "Waiting for your verdict"), sentence),
    link,
  );
  let countedAt = -Infinity;
  async function refresh(status: Status): Promise<void> {
    if (performance.now() - countedAt < RECOUNT_MS) return;
    countedAt = performance.now();
    const { messages, total } = await host.call("GET /messages", { filter: "review", limit: 50 });
    const asked = (await questions.beside(messageItems(messages), status)).length;
    const parts = [
      total > 0 && counted(total, "unsure or flagged message"),
      asked > 0 && `${counted(asked, "question")} from the filter`,
    ].filter(Boolean);
    setText(sentence, `${parts.join(", and ") || "Nothing"}.`);
    link.classList.toggle("primary", parts.length > 0);
    link.style.visibility = parts.length > 0 ? "" : "hidden";
  }
  link.style.visibility = "hidden";
  return { root, refresh };
}

function chartCard({ host }: Context): View {
  const chart = element("div", { id: "chart", class: "stack" });
  return {
    root: element("section", { class: "card stack" }, element("h3", {}, `The last ${DAYS} days`), chart),
    refresh: async () => draw(chart, (await host.call("GET /days", { days: DAYS })).days, chartView),
  };
}

function movesCard(context: Context, status: Status): View {
  const holder = rowHolder("Latest moves", "past");
  holder.id = "moves";
  const list = new MessageList(context, status, { holders: [holder], holderOf: () => holder });
  const empty = element("p", { class: "muted", hidden: "" }, "No spam has been moved yet.");
  list.onArranged = () => (empty.hidden = list.rows.length > 0);
  const root = element(
    "section",
    { class: "card stack" },
    element("div", { class: "row tools" }, element("h3", { class: "grow" }, "Latest moves"), list.updater),
    empty,
    holder,
    element("a", { class: "more", href: "#/history?filter=moved" }, "See all moves"),
    element("div", { class: "dock" }, list.verdicts.root),
  );
  const fetch = async () => {
    const { messages } = await context.host.call("GET /messages", { filter: "moved", limit: MOVES_SHOWN });
    return { items: messageItems(messages) };
  };
  return { root, refresh: (status) => list.load(status, fetch) };
}

export const overviewPage: Page = {
  path: "",
  title: "Overview",
  open(context, status) {
    const noAccount = noAccountCard(context);
    const accounts = accountCards(context);
    const hostCard = context.host.overviewCard?.(context);
    const [waiting, chart, moves] = [waitingCard(context), chartCard(context), movesCard(context, status)];
    const aboutMail = [waiting, chart, moves];
    const errors = element("section", { id: "errors", class: "card stack", hidden: "" });
    const version = element("p", { class: "muted" });
    return {
      root: element(
        "div",
        { class: "stack overview" },
        element("h2", {}, "Overview"),
        noAccount,
        accounts.root,
        waiting.root,
        chart.root,
        moves.root,
        // It fills late, and would push the rows from under the pointer if it stood above them.
        hostCard?.root ?? null,
        errors,
        version,
      ),
      async refresh(status) {
        const hasAccount = status.accounts.length > 0;
        noAccount.hidden = hasAccount;
        for (const { root } of [accounts, ...aboutMail]) root.hidden = !hasAccount;
        errors.hidden = status.errors.count === 0;
        draw(errors, status.errors, () => errorsView(context, status.errors));
        setText(version, `Spambroom ${status.version}`);
        const views = [accounts, hostCard, ...(hasAccount ? aboutMail : [])];
        await Promise.all(views.map((view) => view?.refresh?.(status)));
      },
      close: () => hostCard?.close?.(),
    };
  },
};

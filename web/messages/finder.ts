import type { MessageFilter, MessageRow, Status } from "../../src/daemon/api/types.js";
import { button, dropDown, element, setText } from "../dom.js";
import type { Context, View } from "../host.js";
import { accountLabel, counted } from "../words.js";
import { type Item, messageItems } from "./item.js";
import { keyLegend, listenToKeys } from "./keys.js";
import { MessageList, rowHolder } from "./list.js";
import { Selection } from "./selection.js";

const PAGE_LENGTH = 50;
const LONGEST_PAGE = 200;
const TYPING_MS = 200;

export interface Search {
  account?: string;
  filter: MessageFilter;
  search?: string;
}

interface Options {
  heading: string;
  /** What the list holds, under its heading. */
  hint?: string;
  /** With their labels. The user can choose if there are several. */
  filters: [MessageFilter, string][];
  /** What to say if there is nothing, though nothing was searched for. */
  empty: string;
  /** The filter's questions, in a card above the messages. */
  questions?: {
    card: HTMLElement;
    holder: HTMLElement;
    fetch(search: Search, status: Status, listed: Item[]): Promise<Item[]>;
    onVerdict(item: Item): void;
    onArranged(): void;
  };
}

export interface Finder extends View {
  /** Shows what the daemon has now, whatever the user is doing. */
  reload(): void;
}

/** A list of messages that can be searched, paged through, selected and judged by keyboard. */
export function messageFinder(context: Context, status: Status, options: Options): Finder {
  const { host, query } = context;
  const { heading, hint, filters, questions } = options;
  const search = element("input", {
    type: "search",
    class: "grow",
    "aria-label": "Search",
    placeholder: "Search senders and subjects",
    maxlength: "200",
    autocapitalize: "off",
  });
  const filter = dropDown({ name: "filter", "aria-label": "Show" }, filters);
  const names = status.accounts.map(({ name }): [string, string] => [
    name,
    accountLabel(status.accounts, name),
  ]);
  const account = dropDown({ name: "account", "aria-label": "Account" }, [["", "All accounts"], ...names]);
  for (const choice of [filter, account]) {
    choice.value = query.get(choice.name) ?? "";
    if (choice.selectedIndex < 0) choice.selectedIndex = 0;
  }
  search.value = query.get("search") ?? "";

  let wanted = typed();
  /** Where each page up to the present one begins. */
  let cursors: string[] = [];
  let found = { total: 0, next: null as string | null };
  let typing: ReturnType<typeof setTimeout> | undefined;

  const holder = rowHolder(heading, filters.length > 1 ? "past" : "waiting");
  const list: MessageList = new MessageList(context, status, {
    holders: questions ? [questions.holder, holder] : [holder],
    holderOf: ({ kind }) => (questions && kind === "question" ? questions.holder : holder),
    onSelection: () => selection.update(),
    onVerdict: questions?.onVerdict,
  });
  const shownQuestions = (): Item[] =>
    list.rows.map(({ item }) => item).filter(({ kind }) => kind === "question");
  const selection = new Selection(context, list, {
    total: () => found.total + shownQuestions().length,
    fetchAll: async () => [...shownQuestions(), ...(await fetchAll())],
  });
  const empty = element("p", { class: "muted empty" }, "Loading…");
  const total = element("span", { class: "muted" });
  const range = element("span", { class: "muted" });
  const newer = button("Newer", () => cursors.length > 0 && turnTo(cursors.slice(0, -1)));
  const older = button("Older", () => found.next !== null && turnTo([...cursors, found.next]));
  const pager = element("div", { class: "pager row", hidden: "" }, newer, range, older);
  const card = element(
    "section",
    { class: "card stack" },
    element(
      "div",
      {},
      element("div", { class: "row" }, element("h3", { class: "grow" }, heading), total),
      hint ? element("p", { class: "muted" }, hint) : null,
    ),
    empty,
    holder,
    pager,
  );

  function typed(): Search {
    const words = search.value.trim();
    return {
      filter: filter.value as MessageFilter,
      ...(account.value && { account: account.value }),
      ...(words && { search: words }),
    };
  }

  async function fetchAll(): Promise<Item[]> {
    const all: MessageRow[] = [];
    const request = { ...wanted, limit: LONGEST_PAGE };
    let after: string | undefined;
    do {
      const { messages, next } = await host.call("GET /messages", { ...request, after });
      all.push(...messages);
      after = next ?? undefined;
    } while (after);
    return messageItems(all);
  }

  function reload(): Promise<boolean> {
    list.select(list.rows, false);
    return context.act(async () => list.startAfresh());
  }

  async function turnTo(page: string[]): Promise<void> {
    cursors = page;
    await reload();
    card.scrollIntoView({ block: "start" });
  }

  function searchAgain(): void {
    wanted = typed();
    cursors = [];
    const chosen = Object.entries(wanted).filter(([name]) => name !== "filter" || filter.selectedIndex > 0);
    context.keep(new URLSearchParams(chosen));
    void reload();
  }

  list.onArranged = () => {
    const count = holder.children.length;
    const isNarrowed = wanted.search !== undefined || filter.selectedIndex > 0;
    setText(
      empty,
      cursors.length > 0 ? "There is nothing older." : isNarrowed ? "No message matches." : options.empty,
    );
    empty.hidden = count > 0;
    pager.hidden = cursors.length === 0 && found.next === null;
    setText(range, `Page ${cursors.length + 1}`);
    newer.ariaDisabled = String(cursors.length === 0);
    older.ariaDisabled = String(found.next === null);
    questions?.onArranged();
  };
  search.addEventListener("input", () => {
    clearTimeout(typing);
    typing = setTimeout(searchAgain, TYPING_MS);
  });
  for (const choice of [filter, account]) choice.addEventListener("change", searchAgain);
  const stopListening = listenToKeys(list, selection, search);

  return {
    root: element(
      "div",
      { class: "stack finder" },
      element(
        "div",
        { class: "search row wrap", role: "search" },
        search,
        filters.length > 1 && filter,
        names.length > 1 && account,
      ),
      element("div", { class: "tools row" }, selection.selectAll, keyLegend(), list.updater),
      element("div", { class: "dock" }, list.verdicts.root, selection.bar),
      questions?.card ?? null,
      card,
    ),
    reload: searchAgain,
    refresh: (status) =>
      list.load(status, async () => {
        const request = wanted;
        const after = cursors.at(-1);
        const page = await host.call("GET /messages", { ...request, limit: PAGE_LENGTH, after });
        const listed = messageItems(page.messages);
        const asked = questions && !after ? await questions.fetch(request, status, listed) : [];
        function show(): void {
          found = page;
          setText(total, page.total > 0 ? counted(page.total, "message") : "");
        }
        return { items: [...asked, ...listed], show };
      }),
    close() {
      clearTimeout(typing);
      stopListening();
    },
  };
}

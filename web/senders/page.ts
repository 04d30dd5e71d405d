import type { SenderEntry, SenderList, Status } from "../../src/daemon/api/types.js";
import { messageOf } from "../client.js";
import { button, draw, dropDown, element, newId, setText } from "../dom.js";
import type { Context, Page } from "../host.js";
import { accountLabel, counted, matches } from "../words.js";

/** A list longer than this can be searched. */
const SHORT = 10;

const WORDS = {
  allow: {
    heading: "Allow list",
    hint: "Their mail is good, unless the sender is forged.",
    command: "Allow",
    empty: "Nobody yet. People whom you have written to are safe without it.",
  },
  block: {
    heading: "Block list",
    hint: "Their mail is always spam.",
    command: "Block",
    empty: "Nobody yet.",
  },
};

function listCard({ host, act }: Context, { accounts }: Status, list: SenderList) {
  const { heading, hint, command, empty } = WORDS[list];
  const errorId = newId();
  const text = element("textarea", {
    rows: "2",
    placeholder: "anna@example.org, example.net",
    autocapitalize: "off",
    spellcheck: "false",
    inputmode: "email",
    "aria-describedby": errorId,
  });
  const scope = dropDown({ "aria-label": "Account" }, [
    ["", "For all accounts"],
    ...accounts.map(({ name }): [string, string] => [name, `Only for ${accountLabel(accounts, name)}`]),
  ]);
  const error = element("p", { id: errorId, class: "notice spam mail lines", role: "alert" });
  const outcome = element("span", { class: "muted mail", role: "status" });
  const undoer = button("Undo", restore, { class: "link", hidden: "" });
  const search = element("input", {
    type: "search",
    "aria-label": `Search the ${list} list`,
    placeholder: "Search",
  });
  const rows = element("ul", { class: "senders", "aria-label": heading });
  const count = element("span", { class: "muted" });
  const form = element(
    "form",
    { class: "stack" },
    element("label", { class: "field" }, element("span", {}, `Senders to ${list}`), text),
    error,
    element(
      "div",
      { class: "row wrap" },
      element("button", { class: "primary" }, command),
      accounts.length > 1 && scope,
    ),
  );
  let entries: SenderEntry[] = [];
  let removed: SenderEntry | undefined;

  function say(sentence: string, undoable?: SenderEntry): void {
    removed = undoable;
    undoer.hidden = !undoable;
    setText(outcome, sentence);
  }

  function complain(sentence: string): void {
    setText(error, sentence);
    text.ariaInvalid = sentence ? "true" : null;
  }

  async function add(): Promise<void> {
    say("");
    if (text.value.trim() === "") return complain("Type or paste an address or a domain first.");
    try {
      const { added } = await host.call("POST /senders/add", {
        text: text.value,
        list,
        account: scope.value || null,
      });
      text.value = search.value = "";
      complain("");
      const what = added.length === 1 ? added[0] : counted(added.length, "entry", "entries");
      say(added.length > 0 ? `Added ${what}.` : "That is on the list already.");
    } catch (failure) {
      complain(messageOf(failure));
    }
  }

  async function remove(entry: SenderEntry): Promise<void> {
    await host.call("POST /senders/remove", entry);
    say(`Removed ${entry.entry}.`, entry);
  }

  function restore(): Promise<boolean> {
    return act(async () => {
      if (!removed) return;
      await host.call("POST /senders/add", { text: removed.entry, list, account: removed.account });
      say(`Added ${removed.entry} again.`);
    });
  }

  function row(entry: SenderEntry): Node {
    const remover = element(
      "button",
      { type: "button", class: "link", "aria-label": `Remove ${entry.entry}` },
      "Remove",
    );
    // The second half of a double click would hit the row that has moved up.
    remover.addEventListener("click", ({ detail }) => detail < 2 && act(() => remove(entry)));
    const only =
      entry.account !== null &&
      element("span", { class: "muted" }, ` only for ${accountLabel(accounts, entry.account)}`);
    return element(
      "li",
      { class: "row" },
      element("p", { class: "grow mail" }, element("bdi", {}, entry.entry), only),
      remover,
    );
  }

  function show(all = entries): void {
    entries = all.filter((entry) => entry.list === list).sort((a, b) => a.entry.localeCompare(b.entry));
    setText(count, entries.length > 0 ? counted(entries.length, "entry", "entries") : "");
    search.hidden = entries.length <= SHORT && search.value === "";
    const shown = entries.filter(({ entry }) => matches(entry, search.value));
    const none = entries.length > 0 ? "No entry matches." : empty;
    draw(rows, [shown, none], () =>
      shown.length > 0 ? shown.map(row) : [element("li", { class: "muted" }, none)],
    );
  }

  form.addEventListener("submit", (event) => (event.preventDefault(), act(add)));
  text.addEventListener("input", () => complain(""));
  text.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    form.requestSubmit();
  });
  search.addEventListener("input", () => show());
  search.hidden = true;
  const root = element(
    "section",
    { class: "card stack", "aria-label": heading },
    element(
      "div",
      {},
      element("div", { class: "row" }, element("h3", { class: "grow" }, heading), count),
      element("p", { class: "muted" }, hint),
    ),
    form,
    element("p", { class: "row sender-outcome" }, outcome, undoer),
    search,
    rows,
  );
  return { root, show };
}

export const sendersPage: Page = {
  path: "senders",
  title: "Senders",
  open(context, status) {
    const cards = (["allow", "block"] as const).map((list) => listCard(context, status, list));
    const heading = element(
      "div",
      {},
      element("h2", {}, "Senders"),
      element(
        "p",
        { class: "muted" },
        "Give an address, a whole domain or a mailing list, or paste many at once. The lists apply to new mail.",
      ),
    );
    return {
      root: element(
        "div",
        { class: "stack" },
        heading,
        element("div", { class: "columns" }, ...cards.map(({ root }) => root)),
      ),
      async refresh() {
        const { entries } = await context.host.call("GET /senders", {});
        for (const card of cards) card.show(entries);
      },
    };
  },
};

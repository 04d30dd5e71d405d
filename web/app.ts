import type { Status } from "../src/daemon/api/types.js";
import { messageOf, problemOf } from "./client.js";
import { draw, element, setText } from "./dom.js";
import { historyPage } from "./history/page.js";
import type { Context, Host, Page, View } from "./host.js";
import { overviewPage } from "./overview/page.js";
import { isAtWork } from "./overview/state.js";
import { reviewPage } from "./review/page.js";
import { sendersPage } from "./senders/page.js";

const POLL_MS = { idle: 2000, working: 400, hidden: 30_000 };

/** In the past tense, since it is still on the page when the daemon is back. */
const UNANSWERED = "Spambroom did not answer, so that may not have been done. Try it again.";

const SHARED_PAGES: Page[] = [overviewPage, reviewPage, historyPage, sendersPage];

function isWorking({ accounts }: Status): boolean {
  return accounts.some(isAtWork);
}

/** Fills the document with the menu and the page that its address names, and keeps them up to date. */
export function startApp(host: Host): void {
  const pages = [...SHARED_PAGES, ...host.pages];
  const links = pages
    .filter(({ isHidden }) => !isHidden)
    .map(({ path, title }) => element("a", { href: `#/${path}` }, title));
  const menu = element("nav", { "aria-label": "Pages", hidden: "" }, ...links);
  const problem = element("div", { id: "problem", class: "notice unsure stack", role: "alert" });
  const failure = element("p", { id: "failure", class: "notice spam mail", role: "alert" });
  const content = element("div", { id: "content" });
  const context: Context = { host, query: new URLSearchParams(), keep, act };
  const banner = host.banner?.(context);
  let shown: { address: string; view: View } | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let latestRefresh = 0;
  let hasAnswered = false;

  async function act(work: () => Promise<unknown>): Promise<boolean> {
    setText(failure, "");
    const worked = await work().then(
      () => true,
      (error: unknown) => {
        setText(failure, problemOf(error) === "stopped" ? UNANSWERED : messageOf(error));
        return false;
      },
    );
    await refresh();
    host.changed?.();
    return worked;
  }

  function keep(query: URLSearchParams): void {
    if (shown?.address !== location.hash) return;
    history.replaceState(null, "", [location.hash.split("?")[0], String(query)].filter(Boolean).join("?"));
    shown.address = location.hash;
  }

  function viewFor(status: Status): View {
    if (shown?.address === location.hash) return shown.view;
    const [path = "", query] = location.hash.replace(/^#\/?/, "").split("?");
    const wanted = path === "" && status.accounts.length === 0 ? (host.firstPage ?? "") : path;
    if (wanted !== path) history.replaceState(null, "", `#/${wanted}`);
    const page = pages.find((each) => each.path === wanted) ?? overviewPage;
    shown?.view.close?.();
    shown = {
      address: location.hash,
      view: page.open({ ...context, query: new URLSearchParams(query) }, status),
    };
    document.title = `${page.title} – Spambroom`;
    setText(failure, "");
    content.replaceChildren(shown.view.root);
    scrollTo(0, 0);
    for (const link of links) link.ariaCurrent = link.hash === `#/${page.path}` ? "page" : null;
    return shown.view;
  }

  async function refresh(): Promise<void> {
    const thisRefresh = ++latestRefresh;
    clearTimeout(timer);
    let pause = POLL_MS.idle;
    try {
      const status = await host.call("GET /status", {});
      if (thisRefresh !== latestRefresh) return;
      draw(problem, null, () => []);
      content.hidden = menu.hidden = false;
      await Promise.all([viewFor(status).refresh?.(status), banner?.refresh?.(status)]);
      hasAnswered = true;
      if (isWorking(status)) pause = POLL_MS.working;
    } catch (error) {
      const kind = problemOf(error);
      // One lost request, as when a phone wakes, is no reason to take the page away.
      if (kind === "stopped" && hasAnswered) {
        hasAnswered = false;
        if (thisRefresh === latestRefresh) timer = setTimeout(refresh, POLL_MS.working);
        return;
      }
      const view = kind === "other" ? [element("p", {}, messageOf(error))] : await host.problemView(kind);
      if (thisRefresh !== latestRefresh) return;
      draw(
        problem,
        view.map(({ textContent }) => textContent),
        () => view,
      );
      content.hidden = menu.hidden = kind !== "other";
    }
    if (thisRefresh === latestRefresh) timer = setTimeout(refresh, document.hidden ? POLL_MS.hidden : pause);
  }

  document.body.append(
    element(
      "header",
      { class: "row" },
      element("img", { src: "icons/spambroom.svg", alt: "", width: "30", height: "30" }),
      element("h1", {}, "Spambroom"),
      menu,
    ),
    element("main", { class: "stack" }, problem, failure, banner?.root ?? null, content),
  );
  addEventListener("hashchange", refresh);
  document.addEventListener("visibilitychange", refresh);
  void refresh();
}

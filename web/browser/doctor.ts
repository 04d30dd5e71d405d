import type { Status } from "../../src/daemon/api/types.js";
import type { PageFinding, Remedy } from "../../src/daemon/page/types.js";
import { messageOf } from "../client.js";
import { button, element, setText } from "../dom.js";
import type { Context, View } from "../host.js";
import { accountLabel } from "../words.js";
import { accountPageLink } from "./account-pages.js";
import { buttons, folded } from "./forms.js";
import { call } from "./session.js";

const go = (address: string): void => void (location.hash = address);

const REMEDIES: Record<Remedy, [label: string, apply: (account: string) => unknown]> = {
  "sign-in": ["Sign in again", (account) => go(accountPageLink("sign-in", account))],
  folders: ["Choose folders", (account) => go(accountPageLink("folders", account))],
  sweep: ["Try now", (account) => call("POST /jobs", { account, kind: "sweep" })],
  retrain: ["Learn again", (account) => call("POST /jobs", { account, kind: "retrain" })],
  review: ["Go to Review", () => go("#/review")],
  "add-on": ["Get the add-on", () => go("#/devices")],
  "make-private": ["Make them private", () => call("POST /page/doctor/make-private", {})],
};

/** What bears on the findings, so that they are made again when it changes and not at every poll. */
function situationOf({ accounts }: Status): string {
  return JSON.stringify(
    accounts.map(({ name, outage, training, filter, lastSweepAt }) => [
      name,
      outage?.since,
      !training,
      filter.ready,
      !lastSweepAt,
    ]),
  );
}

/** The doctor's findings, each with its fix. */
export function doctorCard({ act }: Context): View {
  const summary = element("p", { role: "status" });
  const list = element("div", { class: "stack" });
  let situation = "";
  let accounts: Status["accounts"] = [];
  let latest = 0;

  const sentenceOf = ({ account, message }: PageFinding): string =>
    account ? `${accountLabel(accounts, account)}: ${message}` : message;

  function problemView(finding: PageFinding): Node {
    const { status, account, fix, remedy } = finding;
    const [label, apply] = remedy ? REMEDIES[remedy] : [];
    const mend = async (): Promise<void> => {
      const address = location.hash;
      if ((await act(async () => apply?.(account ?? ""))) && location.hash === address) await examine(true);
    };
    return element(
      "div",
      { class: `notice stack ${status === "failure" ? "spam" : remedy === "add-on" ? "" : "unsure"}` },
      element("p", { class: "mail" }, sentenceOf(finding)),
      fix ? element("p", { class: "mail" }, fix) : null,
      label ? buttons(button(label, mend)) : null,
    );
  }

  async function examine(afresh: boolean): Promise<void> {
    const asked = ++latest;
    setText(summary, "Checking…");
    try {
      const { findings } = await call("POST /page/doctor", { afresh, seen: situation });
      if (asked !== latest) return;
      const problems = findings.filter(({ status }) => status !== "ok");
      const passed = findings.filter(({ status }) => status === "ok");
      // Most people do without the add-on.
      const count = problems.filter(({ remedy }) => remedy !== "add-on").length;
      setText(
        summary,
        count === 0 ? "All is well." : count === 1 ? "1 thing needs a look." : `${count} things need a look.`,
      );
      const items = passed.map((finding) => element("li", { class: "mail" }, sentenceOf(finding)));
      list.replaceChildren(
        ...problems.map(problemView),
        folded("What is in order", element("ul", { class: "stack muted" }, ...items)),
      );
    } catch (error) {
      if (asked === latest) setText(summary, messageOf(error));
    }
  }

  const heading = element(
    "div",
    { class: "row" },
    element("h2", { class: "grow" }, "Check-up"),
    button("Check again", () => examine(true)),
  );
  const root = element("section", { class: "card stack", "aria-label": "Check-up" }, heading, summary, list);
  return {
    root,
    refresh(status) {
      root.hidden = status.accounts.length === 0;
      if (root.hidden || situation === situationOf(status)) return;
      situation = situationOf(status);
      ({ accounts } = status);
      // A server that does not answer takes a minute, and the rest of the page must not wait.
      void examine(false);
    },
  };
}

import type { AccountDetails } from "../../src/daemon/page/types.js";
import { button, draw, element } from "../dom.js";
import type { Page } from "../host.js";
import { accountPageLink } from "./account-pages.js";
import { buttons, warning } from "./forms.js";
import { call } from "./session.js";

function describeSecret({ signIn, secretPlace }: AccountDetails): string {
  if (signIn === "command") return "Its password comes from a command.";
  if (signIn === "environment") return "Its password comes from an environment variable.";
  const secret = signIn === "oauth" ? "sign-in" : "password";
  return {
    keyring: `Its ${secret} is in this computer's keyring.`,
    file: `Its ${secret} is kept unencrypted, in a file that only you can read.`,
    none: `No ${secret} is stored for it.`,
  }[secretPlace];
}

function accountCard(account: AccountDetails, outage: string | null): HTMLElement {
  const { name, server } = account;
  const address = server.login.address ?? server.login.user;
  const action = (label: string, path: Parameters<typeof accountPageLink>[0], attributes = {}): Node =>
    button(label, () => (location.hash = accountPageLink(path, name)), attributes);
  return element(
    "section",
    { class: "card stack", "aria-label": name },
    element("h3", { class: "mail" }, address),
    element(
      "p",
      { class: "muted mail" },
      `Called "${name}" here. ${server.sentence}. ${describeSecret(account)}`,
    ),
    warning(outage),
    buttons(
      action("Sign in again", "sign-in", outage ? { class: "primary" } : {}),
      action("Folders", "folders"),
      action("Remove…", "remove"),
    ),
  );
}

export const accountsPage: Page = {
  path: "accounts",
  title: "Accounts",
  open() {
    const list = element("div", { class: "stack" });
    const add = button("Add an account", () => (location.hash = "#/setup"), { class: "primary" });
    return {
      root: element("div", { class: "stack column" }, element("h2", {}, "Accounts"), list, buttons(add)),
      async refresh(status) {
        const { accounts } = await call("GET /page/accounts", {});
        const outageOf = ({ name }: AccountDetails): string | null =>
          status.accounts.find((each) => each.name === name)?.outage?.error ?? null;
        draw(list, [accounts, accounts.map(outageOf)], () =>
          accounts.length > 0
            ? accounts.map((account) => accountCard(account, outageOf(account)))
            : [element("p", { class: "muted" }, "Spambroom has no account yet.")],
        );
      },
    };
  },
};

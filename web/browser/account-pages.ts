// What can be changed about one account, which `?account=` names.

import type { AccountDetails } from "../../src/daemon/page/types.js";
import { button, element } from "../dom.js";
import type { Page } from "../host.js";
import { form, warning } from "./forms.js";
import { call } from "./session.js";
import { folderFields } from "./setup/folders.js";
import { askSignIn } from "./setup/sign-in.js";
import { Steps } from "./setup/steps.js";

const back = (): void => void (location.hash = "#/accounts");

export function accountPageLink(path: "sign-in" | "folders" | "remove", account: string): string {
  return `#/${path}?${new URLSearchParams({ account })}`;
}

function accountPage(
  path: string,
  title: string,
  show: (steps: Steps, account: AccountDetails) => unknown,
): Page {
  return {
    path,
    title,
    isHidden: true,
    open({ query }) {
      const steps = new Steps();
      steps.load(async () => {
        const { accounts } = await call("GET /page/accounts", {});
        const account = accounts.find(({ name }) => name === query.get("account"));
        if (account) await show(steps, account);
        else location.replace("#/accounts");
      }, back);
      return { root: steps.root, close: () => steps.endAttempt() };
    },
  };
}

function showDone(steps: Steps, title: string, sentence: string, notices: string[]): void {
  steps.show(
    title,
    element("p", {}, sentence),
    ...notices.map(warning),
    element("p", {}, element("a", { href: "#/accounts" }, "Back to Accounts")),
  );
}

const signInPage = accountPage("sign-in", "Sign in again", (steps, existing) =>
  askSignIn({
    steps,
    server: existing.server,
    existing,
    back,
    async onAccepted(attempt) {
      const { notices } = await call("POST /page/sign-ins/save", { attempt });
      steps.attempt = undefined;
      showDone(steps, "Signed in", "Spambroom carries on with this account.", notices);
    },
  }),
);

const foldersPage = accountPage("folders", "Folders", async (steps, { name: account, server: { login } }) => {
  const folders = await folderFields({ account });
  folders.changes.open = true;
  const save = async (): Promise<void> => {
    const { notices } = await call("POST /page/folders/save", { account, ...folders.read() });
    showDone(steps, "The folders are saved", "They hold from the next sweep on.", notices);
  };
  steps.show(
    `The folders of ${login.address ?? login.user}`,
    form({ submit: "Save", onSubmit: save, others: [button("Back", back)] }, folders.root),
  );
});

const removePage = accountPage(
  "remove",
  "Remove an account",
  (steps, { name: account, server: { login } }) => {
    const remove = async (): Promise<void> => {
      const { notices } = await call("POST /page/accounts/remove", { account });
      showDone(steps, "The account is removed", "Its mail was not touched.", notices);
    };
    steps.show(
      `Remove ${login.address ?? login.user}?`,
      form(
        {
          submit: "Remove the account",
          working: "Removing…",
          onSubmit: remove,
          others: [button("Keep it", back)],
        },
        element(
          "p",
          {},
          "Spambroom stops filtering it, and erases its password, its history and all that it has learned from it. That cannot be undone.",
        ),
        element("p", {}, "Your mail stays as it is."),
      ),
    );
  },
);

export const ACCOUNT_PAGES = [signInPage, foldersPage, removePage];

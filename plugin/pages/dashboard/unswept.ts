import { button, draw, element } from "../../../web/dom.js";
import type { Context, View } from "../../../web/host.js";
import { accountFor } from "../../shared/account-match.js";
import { stored } from "../../shared/storage.js";
import { text } from "../../shared/strings.js";
import { thunderbirdPage } from "./thunderbird-page.js";

/** The types of account at which no mail arrives. */
const WITHOUT_MAIL = ["none", "local", "nntp", "rss"];

/** Names each of Thunderbird's accounts that Spambroom does not sweep. */
export function unsweptBanner({ host }: Context): View {
  const root = element("div", { id: "unswept", class: "notice unsure stack" });
  const line = ({ name, type }: MailAccount): Node =>
    element(
      "p",
      {},
      element("strong", {}, text("unsweptAccount", name)),
      ` ${text(type === "imap" ? "unswept_imap" : "unswept_other")}`,
    );
  const actions = (): Node =>
    element(
      "div",
      { class: "row" },
      button(text("addAccount"), () => host.manageAccounts()),
      button(text("matchByHand"), () => (location.hash = `#/${thunderbirdPage.path}`), { class: "link" }),
    );
  return {
    root,
    async refresh() {
      const values = await stored();
      const unswept = (await messenger.accounts.list(false)).filter(
        (mailAccount) => !WITHOUT_MAIL.includes(mailAccount.type) && accountFor(mailAccount, values) === null,
      );
      const canBeSwept = unswept.some(({ type }) => type === "imap");
      draw(root, unswept, () => [...unswept.map(line), ...(canBeSwept ? [actions()] : [])]);
    },
  };
}

import { draw, element } from "../../web/dom.js";
import { matchAccount } from "../shared/account-match.js";
import { store, stored } from "../shared/storage.js";
import type { Stored } from "../shared/storage.js";
import { text } from "../shared/strings.js";

async function choose(id: string, choice: string | null | undefined): Promise<void> {
  const accountChoices = { ...(await stored()).accountChoices };
  if (choice === undefined) delete accountChoices[id];
  else accountChoices[id] = choice;
  await store({ accountChoices });
}

function row(mailAccount: MailAccount, { knownAccounts, accountChoices }: Stored): HTMLElement {
  const choices = [undefined, ...knownAccounts.map(({ name }) => name), null];
  const automatic = text("matchAutomatic", matchAccount(mailAccount, knownAccounts) ?? text("matchNone"));
  const options = choices.map((choice) =>
    element("option", {}, choice === undefined ? automatic : (choice ?? text("matchNone"))),
  );
  const select = element("select", {}, ...options);
  select.selectedIndex = Math.max(0, choices.indexOf(accountChoices[mailAccount.id]));
  select.addEventListener("change", () => choose(mailAccount.id, choices[select.selectedIndex]));
  return element("label", { class: "choice" }, element("span", {}, mailAccount.name), select);
}

/** Which Spambroom account serves each of Thunderbird's. */
export async function showAccountChoices(target: HTMLElement): Promise<void> {
  const values = await stored();
  const mailAccounts = (await messenger.accounts.list(false)).filter(({ type }) => type === "imap");
  draw(target, [mailAccounts, values.knownAccounts], () =>
    mailAccounts.map((account) => row(account, values)),
  );
}

import { button, element } from "../../../web/dom.js";
import { openDaemonPage } from "../../shared/api.js";
import { text } from "../../shared/strings.js";

/** Says that nothing sweeps where the message lies, and why. */
export async function unsweptView({ folder }: MessageHeader): Promise<Node[]> {
  const mailAccount = (await messenger.accounts.list(false)).find(({ id }) => id === folder?.accountId);
  const heading = element("h2", {}, text("unswept"));
  if (!mailAccount) return [heading, element("p", {}, text("unsweptFile"))];
  const isImap = mailAccount.type === "imap";
  const words = `${text("unsweptAccount", mailAccount.name)} ${text(isImap ? "unswept_imap" : "unswept_other")}`;
  const add = button(text("addAccount"), () => openDaemonPage("accounts"), { class: "link" });
  return [heading, element("p", {}, words), ...(isImap ? [add] : [])];
}

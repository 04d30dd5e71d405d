import { button, element } from "../../../web/dom.js";
import type { Page } from "../../../web/host.js";
import { unpair } from "../../shared/pairing.js";
import { text } from "../../shared/strings.js";
import { showAccountChoices } from "../account-choices.js";

export const thunderbirdPage: Page = {
  path: "thunderbird",
  title: "Thunderbird",
  open({ act }) {
    const choices = element("div", { id: "choices", class: "stack" });
    const card = (heading: string, help: string, control: Node): Node =>
      element(
        "section",
        { class: "card stack" },
        element("h2", {}, heading),
        element("p", { class: "muted" }, help),
        control,
      );
    const unpairButton = button(text("unpair"), () => act(unpair), { id: "unpair" });
    return {
      root: element(
        "div",
        { class: "stack" },
        card(text("matchHeading"), text("matchHelp"), choices),
        card(text("pairingHeading"), text("unpairHelp"), unpairButton),
      ),
      refresh: () => showAccountChoices(choices),
    };
  },
};

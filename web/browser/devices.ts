import type { Device } from "../../src/daemon/page/types.js";
import { button, draw, element, setText } from "../dom.js";
import type { Context, Page } from "../host.js";
import { buttons } from "./forms.js";
import { qrCode } from "./qr-code.js";
import { call } from "./session.js";

const ONCE = "It works once, within 10 minutes.";

function card(heading: string, ...parts: Node[]): HTMLElement {
  return element("section", { class: "card stack" }, element("h3", {}, heading), ...parts);
}

async function saveAddOn(): Promise<void> {
  const { base64 } = await call("GET /page/devices/add-on", {});
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  // Under an add-on's own type, Firefox would try to install it.
  const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  element("a", { href, download: "spambroom.xpi" }).click();
}

function thunderbirdCard({ act }: Context): HTMLElement {
  const code = element("p", { role: "status" });
  const showCode = async (): Promise<void> =>
    setText(code, `The code is ${(await call("POST /page/devices/code", {})).code}. ${ONCE}`);
  const steps = [
    "Save the add-on.",
    'In Thunderbird, open "Add-ons and Themes", click the gear, choose "Install Add-on From File" and pick the file.',
    "Follow the page that opens there. Its request then shows at the top of this page, for you to allow.",
  ];
  return card(
    "Thunderbird",
    element(
      "p",
      {},
      "The add-on shows each message's verdict and takes corrections in one click. It works on the computer that Spambroom runs on. Without it, drag mail into or out of the junk folder in any mail program.",
    ),
    element("ol", {}, ...steps.map((step) => element("li", {}, step))),
    buttons(
      button("Save the add-on", () => act(saveAddOn), { class: "primary" }),
      button("Show a pairing code instead", () => act(showCode), { class: "link" }),
    ),
    code,
  );
}

function otherBrowserParts({ act }: Context, publicOrigin: string | null): Node[] {
  const made = element("div", { class: "stack" });
  const makeLink = async (): Promise<void> => {
    const { url } = await call("POST /page/devices/link", {});
    const link = element("input", { readonly: "", value: url, "aria-label": "The sign-in link" });
    const hint = element("p", { class: "muted" }, `Whoever opens it can manage your accounts. ${ONCE}`);
    made.replaceChildren(
      ...(publicOrigin ? [qrCode(url, "The sign-in link, for a phone's camera")] : []),
      link,
      hint,
    );
    link.select();
  };
  const reach = publicOrigin
    ? `Other devices find this page at ${publicOrigin}. A link signs them in.`
    : 'This page can be reached only from this computer, where a link signs in another browser. For a phone, see "Home server" in the manual.';
  return [
    element("p", { class: "mail" }, reach),
    buttons(button("Make a sign-in link", () => act(makeLink))),
    made,
  ];
}

function deviceRow({ act }: Context, { kind, id, name, lastUsedAt, isThisOne }: Device): HTMLElement {
  const label = kind === "browser" ? "Sign out" : "Unpair";
  const used = isThisOne
    ? "This browser"
    : `Last used on ${new Date(lastUsedAt).toLocaleDateString(undefined, { dateStyle: "medium" })}`;
  return element(
    "li",
    { class: "row" },
    element(
      "div",
      { class: "grow" },
      element("p", { class: "mail" }, name),
      element("p", { class: "muted" }, used),
    ),
    button(label, () => act(() => call("POST /page/devices/remove", { kind, id })), {
      "aria-label": `${label}: ${name}`,
    }),
  );
}

export const devicesPage: Page = {
  path: "devices",
  title: "Devices",
  open(context) {
    const list = element("ul", { class: "stack" });
    const other = element("div", { class: "stack" });
    return {
      root: element(
        "div",
        { class: "stack column" },
        element("h2", {}, "Devices"),
        thunderbirdCard(context),
        card("A phone or another browser", other),
        card("Connected", list),
      ),
      async refresh() {
        const { devices, publicOrigin } = await call("GET /page/devices", {});
        draw(list, devices, () => devices.map((device) => deviceRow(context, device)));
        draw(other, publicOrigin, () => otherBrowserParts(context, publicOrigin));
      },
    };
  },
};

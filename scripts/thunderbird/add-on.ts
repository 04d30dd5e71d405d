import { XPI } from "../add-on/build.js";
import { until } from "../support/processes.js";
import { Page } from "./page.js";
import type { Thunderbird } from "./thunderbird.js";

/** Scripts' expressions for the add-on's button above the open message, and for its popup. */
export const BUTTON = `reader.document.querySelector('[id$="spambroom-messageDisplayAction-toolbarbutton"]')`;
const POPUP = `[reader.top.document, reader.document]
  .map((document) => document.querySelector("browser.webextension-popup-browser")).find(Boolean)`;

const QUESTION = `Services.wm.getMostRecentWindow("mail:extensionPopup")`;

const POPUP_ATTEMPT_MS = 15_000;

interface ButtonFace {
  label: string;
  title: string;
  badge: string | null;
  /** The badge's, as `rgb(…)`. */
  color: string;
}

/** The built add-on inside a running Thunderbird. */
export class AddOn {
  /** The window that asks before a correction of many messages. */
  readonly question: Page;

  constructor(private readonly thunderbird: Thunderbird) {
    this.question = new Page(thunderbird, `${QUESTION}.document.getElementById("requestFrame")`);
  }

  /** Installs it for good, and gives the welcome page that it opens. */
  async install(): Promise<Page> {
    await this.thunderbird.send("Addon:Install", { path: XPI, temporary: false });
    const welcome = this.tab("welcome.html");
    await until("the welcome page", () => welcome.run(`return document.getElementById("port").value;`));
    return welcome;
  }

  /** Waits for the button to have a label like this. */
  button(label: RegExp): Promise<ButtonFace> {
    return until(`the button to read ${label}`, async () => {
      const face = await this.thunderbird.run<ButtonFace>(
        `const button = ${BUTTON};
         const color = reader.getComputedStyle(button.querySelector(".toolbarbutton-badge")).backgroundColor;
         return { label: button.getAttribute("label"), title: button.tooltipText, badge: button.getAttribute("badge"), color };`,
      );
      // Its parts are set one by one, the badge last.
      if (!label.test(face.label) || !face.badge) throw new Error(`It is ${JSON.stringify(face)}.`);
      return face;
    });
  }

  /** Waits for the open message's score. */
  async score(): Promise<number> {
    return Number((await this.button(/^Verdict: /)).badge);
  }

  async openPopup(): Promise<Page> {
    const popup = new Page(this.thunderbird, POPUP);
    const hasContent = async (): Promise<boolean> =>
      /\S/.test((await popup.texts("#assessment, #problem")).join(""));
    // A click while Thunderbird redraws the message's header may open nothing.
    await until("the popup to open", async () => {
      await this.closePopup();
      await this.thunderbird.run(`${BUTTON}.click();`);
      return until("the popup's content", hasContent, { timeoutMs: POPUP_ATTEMPT_MS });
    });
    return popup;
  }

  async closePopup(): Promise<void> {
    await this.thunderbird.waitFor(
      "the popup to close",
      `const popup = ${POPUP};
       popup?.closest("panel").hidePopup();
       return !popup;`,
    );
  }

  /** Presses a button that closes the question. A script that closed it at once might never answer. */
  async closeQuestion(selector: string): Promise<void> {
    await this.question.shows(selector, /\S/);
    await this.question.run("setTimeout(() => document.querySelector(args[0]).click(), 200);", selector);
    await this.thunderbird.waitFor("the question to close", `return !${QUESTION};`);
  }

  /** Through its button in the spaces toolbar, and then to the page at `#/path`. */
  async openDashboard(path = ""): Promise<Page> {
    await this.thunderbird.waitFor(
      "the dashboard's button",
      `main.document.querySelector('button[id*="spambroom-spacesButton"]').click();
       return true;`,
    );
    const dashboard = this.tab("dashboard.html");
    await dashboard.shows("#content, #problem", /\S/);
    await dashboard.run("location.hash = args[0];", `#/${path}`);
    return dashboard;
  }

  private tab(file: string): Page {
    const browser = `tabmail.tabInfo.find((tab) => tab.browser?.currentURI?.filePath === "/${file}").browser`;
    return new Page(this.thunderbird, browser);
  }
}

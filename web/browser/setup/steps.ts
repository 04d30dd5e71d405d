import { messageOf } from "../../client.js";
import { button, element } from "../../dom.js";
import { buttons } from "../forms.js";
import { call } from "../session.js";

/** Shows one step of a set-up at a time. */
export class Steps {
  readonly root = element("section", { class: "card stack steps" });
  /** The sign-in that is under way, which holds a password in the daemon until it is stored or ended. */
  attempt: string | undefined;
  /** The certificates that the user has trusted here, each with its server. */
  readonly trusted = new Set<string>();

  show(title: string, ...parts: (Node | false | null)[]): void {
    const heading = element("h2", { tabindex: "-1", class: "mail" }, title);
    this.root.replaceChildren(heading, ...parts.filter((part) => part instanceof Node));
    const empty = [...this.root.querySelectorAll<HTMLInputElement>("input[required]")].find(
      (each) => !each.value && !each.closest("details:not([open]), [hidden]"),
    );
    // The first step is shown before it is in the document.
    queueMicrotask(() => (empty ?? heading).focus());
  }

  /** Runs a step that has to ask the daemon before it can show anything. */
  load(step: () => Promise<void>, back?: () => void): void {
    step().catch((error: unknown) =>
      this.show(
        "That did not work",
        element("p", { class: "notice spam mail lines", role: "alert" }, messageOf(error)),
        buttons(
          button("Try again", () => this.load(step, back), { class: "primary" }),
          back ? button("Back", back) : null,
        ),
      ),
    );
  }

  endAttempt(): void {
    const { attempt } = this;
    this.attempt = undefined;
    // The daemon drops it after a while anyway.
    if (attempt) call("POST /page/sign-ins/cancel", { attempt }).catch(() => {});
  }
}

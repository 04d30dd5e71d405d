import type { Mode, Status } from "../../../src/daemon/api/types.js";
import type { ServerChoice } from "../../../src/daemon/page/types.js";
import { button, element } from "../../dom.js";
import type { Page } from "../../host.js";
import { field, form, select } from "../forms.js";
import { call } from "../session.js";
import { folderFields } from "./folders.js";
import { askAddress, askServer } from "./server.js";
import { askSignIn } from "./sign-in.js";
import { Steps } from "./steps.js";
import { showTraining } from "./training.js";

/** Kept with the browser's history entry, so that a reload goes on with the training and loses no notice. */
interface Added {
  account: string;
  notices: string[];
}

/** Address, password, folders and training. */
export const setupPage: Page = {
  path: "setup",
  title: "Set-up",
  isHidden: true,
  open(context, { accounts }) {
    const steps = new Steps();
    let followTraining: ((status: Status) => void) | undefined;

    function toAddress(known?: ServerChoice): void {
      steps.endAttempt();
      const typed = known && (known.login.address ?? known.login.user);
      const next = (server: ServerChoice): void =>
        (server.certainty === "guessed" ? toServer : toSignIn)(server);
      steps.load(() => askAddress(steps, accounts.length === 0, next, typed));
    }

    function toServer(server: ServerChoice): void {
      steps.endAttempt();
      askServer(steps, server, toSignIn, () => toAddress(server));
    }

    function toSignIn(server: ServerChoice): void {
      askSignIn({
        steps,
        server,
        changeServer: () => toServer(server),
        back: () => toAddress(server),
        onAccepted: (attempt) => toFolders(attempt, () => toSignIn(server)),
      });
    }

    async function toFolders(attempt: string, back: () => void): Promise<void> {
      const mode = select([
        ["move", ""],
        ["flag", "Flag it, and leave it in the Inbox"],
        ["watch", "Only record it"],
      ]);
      const nameJunk = (): void =>
        void (mode.options[0]!.text = `Move it to ${folders.junk() ?? "a junk folder, once there is one"}`);
      const folders = await folderFields({ attempt }, nameJunk);
      nameJunk();
      const save = async (): Promise<void> => {
        const choices = { attempt, ...folders.read(), mode: mode.value as Mode };
        const { account, notices } = await call("POST /page/sign-ins/save", choices);
        steps.attempt = undefined;
        history.replaceState({ account, notices } satisfies Added, "");
        followTraining = showTraining(steps, account, notices);
        await context.act(async () => {});
      };
      steps.show(
        "Signed in. These folders will be read",
        form(
          { submit: "Start filtering", onSubmit: save, others: [button("Back", back)] },
          folders.root,
          field("What should happen to new spam?", mode),
          element(
            "p",
            { class: "muted" },
            "Mail that Spambroom is unsure about stays where it is. You can change all this later.",
          ),
        ),
      );
    }

    const added = history.state as Added | null;
    if (added && accounts.some(({ name }) => name === added.account))
      followTraining = showTraining(steps, added.account, added.notices);
    else toAddress();
    return {
      root: steps.root,
      refresh: (status) => followTraining?.(status),
      close: () => steps.endAttempt(),
    };
  },
};

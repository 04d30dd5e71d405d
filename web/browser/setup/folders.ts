import type { FolderChoices, FolderPlan, FoldersOf } from "../../../src/daemon/page/types.js";
import { messageOf } from "../../client.js";
import { element, setText } from "../../dom.js";
import { field, folded, select, warning } from "../forms.js";
import { call } from "../session.js";

const USES: Record<keyof FolderPlan["use"], string> = {
  swept: "Swept for spam",
  good: "Good mail is learned from",
  spam: "Spam is learned from",
  sent: "People you write to, from",
  trash: "Deleted mail",
  ignored: "Left out",
};
const MOST_NAMED = 12;
/** Neither can be a folder's name in the settings. */
const [NEW_FOLDER, NO_FOLDER] = ["\nnew", ""];

export interface FolderFields {
  root: HTMLElement;
  changes: HTMLDetailsElement;
  /** The name of the folder that spam will go to. */
  junk(): string | null;
  read(): { folders: FolderChoices; createJunk: boolean };
}

const labelOf = (path: string): string => (path === "INBOX" ? "Inbox" : path);

function describeUse({ use }: FolderPlan): Node[] {
  return Object.entries(USES).flatMap(([key, heading]) => {
    const paths = use[key as keyof typeof USES];
    const more = paths.length > MOST_NAMED ? ` and ${paths.length - MOST_NAMED} more` : "";
    const names = paths.slice(0, MOST_NAMED).map(labelOf).join(", ") + more;
    return names ? [element("dt", {}, heading), element("dd", { class: "mail" }, names)] : [];
  });
}

function ticks(
  legend: string,
  paths: string[],
  ticked: string[] = [],
): { root: HTMLElement; read(): string[] } {
  const all = [...new Set([...paths, ...ticked])];
  const boxes = all.map((value) =>
    Object.assign(element("input", { type: "checkbox", value }), { checked: ticked.includes(value) }),
  );
  const labels = boxes.map((box) => element("label", { class: "tick mail" }, box, box.value));
  const root = element(
    "fieldset",
    {},
    element("legend", {}, legend),
    element("div", { class: "ticks" }, ...labels),
  );
  root.hidden = all.length === 0;
  return { root, read: () => boxes.filter(({ checked }) => checked).map(({ value }) => value) };
}

/** Shows which folders are read, and lets the user change that. `onChange` follows each new plan. */
export async function folderFields(of: FoldersOf, onChange?: () => void): Promise<FolderFields> {
  const first = await call("POST /page/folders/plan", of);
  const { candidates, chosen } = first;
  const options = (paths: string[]): [string, string][] => paths.map((path) => [path, path]);
  const [firstSent] = first.use.sent;
  const junk = select(
    first.junk === null
      ? [
          [NEW_FOLDER, "A new folder, Junk"],
          ...options(candidates.junk),
          [NO_FOLDER, "Nowhere: only flag it"],
        ]
      : options([first.junk, ...candidates.junk]),
    first.junk ?? NEW_FOLDER,
  );
  const sent = select([[NO_FOLDER, firstSent ?? "None"], ...options(candidates.sent)]);
  const ignore = ticks("Leave out, with their subfolders", candidates.ignore, chosen.ignore);
  const watch = ticks(
    "Sweep these too, if your server's rules put new mail there",
    candidates.watch,
    chosen.watch,
  );
  const uses = element("dl", {}, ...describeUse(first));
  const failure = element("p", { class: "notice spam mail", role: "alert" });

  const read: FolderFields["read"] = () => ({
    folders: {
      junk: [first.junk, NEW_FOLDER, NO_FOLDER].includes(junk.value) ? chosen.junk : junk.value,
      sent: sent.value || chosen.sent,
      ignore: ignore.read(),
      watch: watch.read(),
    },
    createJunk: junk.value === NEW_FOLDER,
  });
  const junkField = field("Spam goes to", junk);
  const changes = folded(
    "Change folders",
    first.junk !== null && junkField,
    field("Sent mail is in", sent),
    ignore.root,
    watch.root,
  );
  const root = element(
    "div",
    { class: "stack folders" },
    warning(first.warning),
    uses,
    first.junk === null && element("p", {}, "No folder for spam was found."),
    first.junk === null && junkField,
    changes,
    failure,
  );
  let latest = 0;
  async function replan(): Promise<void> {
    const asked = ++latest;
    onChange?.();
    try {
      const plan = await call("POST /page/folders/plan", { ...of, folders: read().folders });
      if (asked === latest) uses.replaceChildren(...describeUse(plan));
      setText(failure, "");
    } catch (error) {
      setText(failure, messageOf(error));
    }
  }
  root.addEventListener("change", replan);
  return { root, changes, read, junk: () => (junk.value === NEW_FOLDER ? "Junk" : junk.value || null) };
}

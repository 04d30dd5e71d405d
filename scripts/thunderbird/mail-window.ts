import type { Thunderbird } from "./thunderbird.js";

/** Thunderbird's main window, worked as a user would. */
export class MailWindow {
  constructor(private readonly thunderbird: Thunderbird) {}

  /** Also fetches what is new in it. A path that starts with "Local/" is in Local Folders. */
  async openFolder(path: string): Promise<void> {
    await this.thunderbird.waitFor(
      `the folder ${path}`,
      `const local = args[0].startsWith("Local/");
       const root = (local ? MailServices.accounts.localFoldersServer : server).rootFolder;
       const folder = root.getChildNamed(args[0].replace("Local/", ""));
       if (!folder) throw new Error("There are " + root.subFolders.map(({ URI }) => URI));
       tabmail.switchToTab(0);
       if (pane.gFolder !== folder) pane.displayFolder(folder);
       else folder.updateFolder(null);
       return pane.gFolder === folder && !!pane.gDBView;`,
      path,
    );
  }

  /** Waits for messages with these subjects to be listed, and gives their rows. */
  rowsOf(...subjects: string[]): Promise<number[]> {
    return this.thunderbird.waitFor(
      `${subjects.join(", ")} in the list`,
      `const listed = Array.from({ length: pane.gDBView.rowCount }, (_, row) => pane.gDBView.getMsgHdrAt(row).mime2DecodedSubject);
       const rows = args.map((subject) => listed.indexOf(subject));
       return !rows.includes(-1) && rows;`,
      ...subjects,
    );
  }

  /** Selects the messages, and waits for a single one to be shown. */
  async select(...subjects: string[]): Promise<void> {
    await this.thunderbird.waitFor(
      `${subjects.join(", ")} to be selected`,
      `const view = pane.gDBView;
       const selected = view.getSelectedMsgHdrs().map((header) => header.mime2DecodedSubject);
       if (selected.length === args.length && args.every((subject) => selected.includes(subject))) {
         const shown = pane.messageBrowser.contentWindow;
         return args.length > 1 || (shown.msgLoaded && shown.gMessage?.mime2DecodedSubject === args[0]);
       }
       const listed = Array.from({ length: view.rowCount }, (_, row) => view.getMsgHdrAt(row).mime2DecodedSubject);
       const rows = args.map((subject) => listed.indexOf(subject));
       if (rows.includes(-1)) return false;
       pane.threadTree.selectedIndices = rows;
       pane.threadTree.scrollToIndex(rows[0], true);
       return false;`,
      ...subjects,
    );
  }

  subjects(): Promise<string[]> {
    return this.thunderbird.run(
      "return Array.from({ length: pane.gDBView.rowCount }, (_, row) => pane.gDBView.getMsgHdrAt(row).mime2DecodedSubject);",
    );
  }

  async lists(count: number): Promise<void> {
    await this.thunderbird.waitFor(
      `${count} messages in the list`,
      "return pane.gDBView.rowCount === args[0];",
      count,
    );
  }

  async selectFirst(count: number): Promise<void> {
    await this.thunderbird.run("pane.threadTree.selectedIndices = [...Array(args[0]).keys()];", count);
  }

  selectedCount(): Promise<number> {
    return this.thunderbird.run("return pane.gDBView.numSelected;");
  }

  /** What Thunderbird holds about a listed message. `tags` are their names. */
  async stateOf(subject: string): Promise<{ tags: string[]; junk: boolean; junkOrigin: string }> {
    const [row] = await this.rowsOf(subject);
    return this.thunderbird.run(
      `const header = pane.gDBView.getMsgHdrAt(args[0]);
       const keys = header.getStringProperty("keywords").split(" ");
       return {
         tags: MailServices.tags.getAllTags().filter(({ key }) => keys.includes(key)).map(({ tag }) => tag),
         junk: header.getStringProperty("junkscore") === "100",
         junkOrigin: header.getStringProperty("junkscoreorigin"),
       };`,
      row,
    );
  }

  /** Opens the selected message in a window of its own, for as long as `work` takes. */
  async inOwnWindow(work: () => Promise<void>): Promise<void> {
    await this.thunderbird.run(
      "main.MailUtils.openMessageInNewWindow(pane.gDBView.hdrForFirstSelectedMessage);",
    );
    await this.thunderbird.waitFor("the message's window", "return !!ownWindow && reader.msgLoaded;");
    await work();
    await this.thunderbird.waitFor("the message's window to close", "ownWindow?.close(); return !ownWindow;");
  }

  /** Presses Thunderbird's own Spam button above the open message. */
  async pressSpamButton(): Promise<void> {
    await this.thunderbird.run(
      `pane.messageBrowser.contentDocument.getElementById("hdrJunkButton").click();`,
    );
  }

  /** Presses Alt, Shift and a letter. */
  async pressShortcut(letter: string): Promise<void> {
    await this.thunderbird.run("pane.threadTree.table.body.focus();");
    const keys = ["\uE00A", "\uE008", letter];
    const actions = ["keyDown", "keyUp"].flatMap((type) => keys.map((value) => ({ type, value })));
    await this.thunderbird.send("WebDriver:PerformActions", {
      actions: [{ type: "key", id: "keys", actions }],
    });
  }

  /** Opens the context menu on the selection, and the add-on's menu in it. */
  private async openAddOnMenu(): Promise<void> {
    await this.thunderbird.waitFor(
      "the add-on's menu",
      `const context = pane.document.getElementById("mailContext");
       if (context.state === "closed") {
         // As by the menu key, which needs no row to be on the screen.
         pane.threadTree.currentIndex = pane.threadTree.selectedIndex;
         pane.threadTree.table.body.dispatchEvent(new pane.MouseEvent("contextmenu", { bubbles: true }));
       }
       if (context.state !== "open") throw new Error("The context menu is " + context.state);
       const menu = context.querySelector('menu[label="Spambroom"]');
       if (!menu) context.hidePopup();
       if (menu.menupopup.state === "closed") menu.openMenu(true);
       return menu.menupopup.state === "open";`,
    );
  }

  async chooseFromAddOnMenu(label: string): Promise<void> {
    await this.openAddOnMenu();
    await this.thunderbird.run(
      `const { menupopup } = pane.document.querySelector('#mailContext menu[label="Spambroom"]');
       menupopup.activateItem([...menupopup.children].find((item) => item.label === args[0]));`,
      label,
    );
  }
}

// The part of Thunderbird's Manifest V3 API that the add-on uses. The published types describe Manifest V2.

interface ExtensionEvent<Arguments extends unknown[]> {
  addListener(listener: (...values: Arguments) => unknown): void;
}

interface MailFolder {
  id: string;
  accountId: string;
  name: string;
  path: string;
  specialUse?: string[];
}

interface MailAccount {
  id: string;
  name: string;
  type: string;
  identities: { email: string }[];
}

interface MessageHeader {
  /** Holds only until the message is moved or Thunderbird is closed. */
  id: number;
  headerMessageId: string;
  subject: string;
  date: Date;
  new: boolean;
  junk: boolean;
  tags: string[];
  /** Missing for a message opened from a file or an attachment. */
  folder?: MailFolder;
}

interface MessageList {
  /** Set while there are more pages. */
  id?: string | null;
  messages: MessageHeader[];
}

interface Tab {
  id: number;
  type: string;
}

interface StorageArea {
  get<Values extends object>(defaults: Values): Promise<Values>;
  set(values: object): Promise<void>;
  remove(key: string): Promise<void>;
}

declare const messenger: {
  accounts: { list(includeSubFolders: boolean): Promise<MailAccount[]> };
  alarms: {
    create(name: string, when: { periodInMinutes: number }): void;
    onAlarm: ExtensionEvent<[]>;
  };
  commands: { onCommand: ExtensionEvent<[name: string, tab: Tab]> };
  folders: { query(filter: { accountId: string }): Promise<MailFolder[]> };
  i18n: { getMessage(key: string, values: string[]): string; getUILanguage(): string };
  mailTabs: {
    create(tab: { displayedFolderId: string }): Promise<{ tabId: number }>;
    setSelectedMessages(tabId: number, messageIds: number[]): Promise<void>;
    getSelectedMessages(tabId: number): Promise<MessageList>;
    onSelectedMessagesChanged: ExtensionEvent<[tab: Tab, selected: MessageList]>;
  };
  menus: {
    create(item: { id?: string; title?: string; type?: "separator"; contexts: string[] }): void;
    removeAll(): Promise<void>;
    onClicked: ExtensionEvent<[click: { menuItemId: string; selectedMessages?: MessageList }]>;
  };
  messageDisplay: {
    getDisplayedMessages(tabId: number): Promise<MessageList>;
    open(message: { messageId: number; location: "tab" }): Promise<Tab>;
    onMessagesDisplayed: ExtensionEvent<[tab: Tab, displayed: MessageList]>;
  };
  messageDisplayAction: {
    setLabel(details: { tabId: number; label: string }): Promise<void>;
    setTitle(details: { tabId: number; title: string }): Promise<void>;
    setBadgeText(details: { tabId: number; text: string }): Promise<void>;
    setBadgeBackgroundColor(details: { tabId: number; color: string }): Promise<void>;
  };
  messages: {
    continueList(id: string): Promise<MessageList>;
    get(id: number): Promise<MessageHeader>;
    getRaw(id: number, options: { data_format: "BinaryString" }): Promise<string>;
    move(ids: number[], folderId: string): Promise<void>;
    query(filter: { accountId?: string; folderId?: string; headerMessageId?: string }): Promise<MessageList>;
    onUpdated: ExtensionEvent<[message: MessageHeader, changed: { junk?: boolean }]>;
    tags: {
      create(key: string, name: string, color: string): Promise<unknown>;
      update(key: string, changes: { tag: string }): Promise<void>;
      delete(key: string): Promise<void>;
    };
  };
  notifications: {
    create(
      id: string,
      notice: { type: "basic"; iconUrl: string; title: string; message: string },
    ): Promise<string>;
    onClicked: ExtensionEvent<[id: string]>;
  };
  runtime: {
    getURL(path: string): string;
    sendMessage(message: unknown): Promise<unknown>;
    onInstalled: ExtensionEvent<[details: { reason: string }]>;
    onMessage: ExtensionEvent<[message: unknown]>;
    onStartup: ExtensionEvent<[]>;
  };
  spaces: {
    create(
      name: string,
      url: string,
      button: { title: string; defaultIcons: string },
    ): Promise<{ id: number }>;
    open(id: number): Promise<Tab>;
    query(filter: { name: string; isSelfOwned: boolean }): Promise<{ id: number }[]>;
  };
  storage: {
    local: StorageArea;
    session: StorageArea;
    onChanged: ExtensionEvent<[changes: Record<string, unknown>]>;
  };
  tabs: {
    create(tab: { url: string }): Promise<Tab>;
    query(filter: { active?: boolean; currentWindow?: boolean }): Promise<Tab[]>;
    remove(tabId: number): Promise<void>;
    onRemoved: ExtensionEvent<[tabId: number]>;
  };
  windows: {
    create(window: {
      url: string;
      type: "popup";
      width: number;
      height: number;
      allowScriptsToClose: boolean;
    }): Promise<unknown>;
    openDefaultBrowser(url: string): Promise<void>;
  };
};

// What real servers do and Dovecot does not, for the proxy to imitate. docs/providers.md says which server does what.
import { parseUids } from "../../src/imap/uid-set.js";

/** A name that `decodedHeaders` decodes, for a From header. */
export const ENCODED_NAME = "=?utf-8?q?Gr=C3=BCner_Laden?=";
const DECODED_NAME = Buffer.from('"Grüner Laden"').toString("latin1");

const SETS_KEYWORDS = /^UID STORE \S+ \+FLAGS.* \((?!\\)/;
const uidsIn = (command) => parseUids(command.split(" ")[2] ?? "");

/** Each has `command`, which may give a fault, and `reply`, which rewrites what the server says to `command`. */
export const QUIRKS = {
  wrongCopyUid: (shuffle = (uids) => uids.toReversed()) => ({
    reply: (chunk) =>
      chunk.replace(
        /(COPYUID \d+ \S+) ([\d:,]+)/g,
        (_, head, there) => `${head} ${shuffle(parseUids(there))}`,
      ),
  }),
  noCopyUid: () => ({ reply: (chunk) => chunk.replace(/\[COPYUID [^\]]*\] ?/g, "") }),
  noUidNext: () => ({ reply: (chunk) => chunk.replace(/\* OK \[UIDNEXT .*\r\n/g, "") }),
  noUidNextInStatus: () => ({ reply: (chunk) => chunk.replace(/(\* STATUS .*) UIDNEXT \d+/g, "$1") }),
  // Padded, so that the lengths of literals stay true.
  decodedHeaders: () => ({
    reply: (chunk, command) =>
      command.includes("HEADER.FIELDS")
        ? chunk.replaceAll(ENCODED_NAME, DECODED_NAME.padEnd(ENCODED_NAME.length))
        : chunk,
  }),
  dropsKeywords: () => ({
    command: (command) => (SETS_KEYWORDS.test(command) ? { reply: "OK done" } : undefined),
  }),
  keywordLimit: () => ({
    command: (command) =>
      SETS_KEYWORDS.test(command) && command.includes("spambroom")
        ? { reply: "NO [LIMIT] Too many flags in this mailbox" }
        : undefined,
  }),
  /** Uses up a UID of the target before each move. */
  skipsUids: (box) => ({
    async command(command) {
      const target = /^UID (?:MOVE|COPY) \S+ "(.*)"/.exec(command)?.[1];
      if (!target) return;
      await box.withClient(async (client) => {
        const { uid } = await client.append(target, "Subject: filler\r\n\r\n");
        client.capabilities.set("UIDPLUS", true);
        await client.messageDelete(String(uid ?? "*"), { uid: true });
      }, target);
    },
  }),
  /** The next `times` commands that match are put off. */
  busy: (pattern, times = Infinity) => ({
    command: (command) =>
      pattern.test(command) && times-- > 0 ? { reply: "NO [UNAVAILABLE] Try again later" } : undefined,
  }),
  shortSearch: () => ({
    command: (command) => (command.startsWith("UID SEARCH") ? { instead: `${command} NOT ALL` } : undefined),
  }),
  /** The folder counts these UIDs, and neither SEARCH nor FETCH gives them. */
  unlisted(folder, uids) {
    let isSelected = false;
    return {
      command(command) {
        if (/^(SELECT|EXAMINE) /.test(command)) isSelected = command.includes(`"${folder}"`);
        if (!isSelected) return undefined;
        if (command.startsWith("UID SEARCH")) return { instead: `${command} NOT UID ${uids}` };
        if (!command.startsWith("UID FETCH")) return undefined;
        const [, , set, ...items] = command.split(" ");
        if (set === "*") return undefined;
        const shown = parseUids(set.replace("*", "2000")).filter((uid) => !uids.includes(uid));
        return shown.length > 0 ? { instead: `UID FETCH ${shown} ${items.join(" ")}` } : { reply: "OK done" };
      },
    };
  },
  unlistedFolder: (folder) => ({
    reply: (chunk) => chunk.replace(new RegExp(`\\* LIST .* "?${folder}"?\r\n`), ""),
  }),
  /** Hangs up without a BYE whenever it is about to send this text. */
  hangsUpAt: (text) => ({ reply: (chunk) => (chunk.includes(text) ? null : chunk) }),
  /** Answers every command that matches and names this UID with `fault`. */
  failsAt: (pattern, uid, fault) => ({
    command: (command) => (pattern.test(command) && uidsIn(command).includes(uid) ? fault : undefined),
  }),
};

/** Has the proxy show these quirks and no others. */
export function imitate(proxy, ...quirks) {
  let latest = "";
  proxy.onCommand = async (command) => {
    latest = command;
    for (const quirk of quirks) {
      const fault = await quirk.command?.(command);
      if (fault) return fault;
    }
  };
  proxy.onReply = (chunk) =>
    quirks.reduce((text, quirk) => (text !== null && quirk.reply ? quirk.reply(text, latest) : text), chunk);
}

import type { Level } from "../config/levels.js";
import type { LogSettings } from "../config/schema/log.js";
import { messageOf, UserError } from "../errors.js";
import { printable } from "../printable.js";
import type { Source } from "./source.js";
import { parseTemplate, timeFormatter } from "./template.js";

/**
 * Details of a line. Text from mail belongs here rather than in the message, so that `log.subjects` and
 * `log.senders` can leave it out. An `error` adds its stack to the file.
 */
export interface Fields {
  subject?: string | null;
  sender?: string | null;
  error?: unknown;
  [name: string]: unknown;
}

export interface Entry {
  level: Level;
  account?: string;
  message: string;
  fields: Fields;
  time: number;
  source?: Source;
}

/** One line, whatever the entry holds. */
export type Formatter = (entry: Entry) => string;

const MAX_MESSAGE = 4000;
const MAX_FIELD = 2000;

/** The message, and its error's unless it quotes that already. */
export function fullMessage({ message, fields: { error } }: Pick<Entry, "message" | "fields">): string {
  const cause = error === undefined ? "" : messageOf(error);
  return printable(
    message.includes(cause) ? message : `${message.replace(/\.$/, "")}: ${cause}`,
    MAX_MESSAGE,
  );
}

export function createFormatter(settings: LogSettings, { stacks }: { stacks: boolean }): Formatter {
  const detailsOf = detailPicker(settings, stacks);
  if (settings.format === "json") {
    return (entry) => {
      const line = {
        time: new Date(entry.time).toISOString(),
        type: entry.level,
        pid: process.pid,
        prefix: settings.prefix,
        account: entry.account && printable(entry.account),
        source: entry.source,
        message: fullMessage(entry),
      };
      // The fixed keys come first, and no field replaces one.
      return JSON.stringify(Object.assign({}, line, detailsOf(entry.fields), line));
    };
  }

  const values: Record<string, (entry: Entry) => string | number | undefined> = {
    time: (entry) => formatTime(entry.time),
    type: (entry) => entry.level.toUpperCase(),
    pid: () => process.pid,
    prefix: () => settings.prefix,
    account: ({ account }) => account && printable(account),
    source: ({ source }) => source && `${source.file}:${source.function}:${source.line}`,
    file: ({ source }) => source?.file,
    function: ({ source }) => source?.function,
    line: ({ source }) => source?.line,
    message(entry) {
      const details = detailsOf(entry.fields);
      let text = fullMessage(entry);
      for (const name in details) text += ` ${name}=${JSON.stringify(details[name])}`;
      return text;
    },
  };
  const formatTime = timeFormatter(settings);
  const pieces = parseTemplate(settings.template);
  return (entry) => {
    let line = "";
    for (const piece of pieces) {
      if (typeof piece === "string") {
        line += piece;
      } else {
        const value = values[piece.name]?.(entry);
        if (value) line += piece.before + value + piece.after;
      }
    }
    return line.trimEnd();
  };
}

type Detail = string | number | boolean;

function detailPicker(
  { subjects, senders }: LogSettings,
  stacks: boolean,
): (fields: Fields) => Record<string, Detail> {
  const hidden = new Set(["error", ...(subjects ? [] : ["subject"]), ...(senders ? [] : ["sender"])]);
  // The filter's clues quote the message, and any of them may come from its subject or its sender.
  if (!subjects || !senders) hidden.add("clues");
  return (fields) => {
    const details: Record<string, Detail> = {};
    for (const name in fields) {
      const value = fields[name];
      if (value !== undefined && value !== null && !hidden.has(name)) details[name] = plain(value);
    }
    const { error } = fields;
    // A UserError explains itself; any other needs a developer.
    if (stacks && error instanceof Error && !(error instanceof UserError) && error.stack) {
      details.stack = plain(error.stack.replace(/\n */g, " "));
    }
    return details;
  };
}

function plain(value: unknown): Detail {
  if (typeof value === "number" || typeof value === "boolean") return value;
  if (typeof value !== "object" || value instanceof Error) return printable(String(value), MAX_FIELD);
  try {
    return plain(value instanceof Date ? value.toISOString() : JSON.stringify(value));
  } catch {
    return "(cannot be shown)";
  }
}

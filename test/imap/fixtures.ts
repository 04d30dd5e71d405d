import { onTestFinished } from "vitest";
import { ImapProxy } from "../../scripts/support/imap-proxy.js";
import { draftAccount } from "../../src/setup/draft.js";
import { connect } from "../../src/imap/connection.js";

export const mail = (subject, body = "Made-up text.") =>
  `From: sender@example.org\r\nSubject: ${subject}\r\n\r\n${body}\r\n`;

export const mails = (count) => Array.from({ length: count }, (_, index) => mail(`number ${index + 1}`));

export const accountOf = ({ port, user }, settings = {}) =>
  draftAccount("test", { host: "127.0.0.1", port, user, tls: "none", ...settings });

export const connectTo = (box, settings = {}) => signIn(accountOf(box, settings), box.password);

async function signIn(account, secret) {
  const connection = await connect(account, { credential: { kind: "password", secret } });
  onTestFinished(() => connection.destroy());
  return connection;
}

/** A proxy that can make Dovecot look like a server that lacks some capabilities. */
export async function proxyTo(box, without = []) {
  const proxy = await ImapProxy.start(box.port);
  onTestFinished(() => proxy.stop());
  const drop = (line) => line.replace(/ ([\w=-]+)/g, (word, name) => (without.includes(name) ? "" : word));
  proxy.onReply = (chunk) => chunk.replace(/CAPABILITY [^\r]*/g, drop);
  return proxy;
}

/** A new user with `count` messages, connected through a proxy, with the Inbox open. */
export async function inboxWith(
  server,
  count,
  { without = [], settings = {}, rewrite = (chunk) => chunk } = {},
) {
  const box = await server.newUser();
  box.deliver("INBOX", mails(count));
  const proxy = await proxyTo(box, without);
  const { onReply } = proxy;
  proxy.onReply = (chunk) => rewrite(onReply(chunk));
  const account = accountOf(box, { port: proxy.port, ...settings, timeoutSeconds: undefined });
  const connection = await signIn(account, box.password);
  const inbox = await connection.open("INBOX");
  // Only from here on, or a short time-out would catch a busy machine's Dovecot signing in.
  account.timeoutSeconds = settings.timeoutSeconds ?? account.timeoutSeconds;
  return { box, proxy, connection, inbox };
}

export async function fetchAll(folder, uids, part = { bytes: 1000 }) {
  const all = { messages: [], unreadable: [] };
  for await (const { messages, unreadable } of folder.fetch(uids, part)) {
    all.messages.push(...messages);
    all.unreadable.push(...unreadable);
  }
  return { ...all, uids: all.messages.map(({ uid }) => uid) };
}

export const answering = (pattern, fault) => (command) => (pattern.test(command) ? fault : undefined);

export const sent = (proxy, pattern) => proxy.commands.filter((command) => pattern.test(command));

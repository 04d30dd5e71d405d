import { X509Certificate } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { Dovecot } from "../../scripts/support/dovecot.js";
import { freePort, mustRun, until } from "../../scripts/support/processes.js";
import { readCertificates, trusting } from "../../src/imap/certificate.js";
import { connect } from "../../src/imap/connection.js";
import {
  AuthError,
  CertificateError,
  ConnectionError,
  FolderMissingError,
  ThrottleError,
  TlsError,
} from "../../src/imap/errors.js";
import { cleartextProblem } from "../../src/imap/loopback.js";
import { presentedCertificate } from "../../src/imap/presented-certificate.js";
import { ImapOffError } from "../../src/imap/switched-off.js";
import { log } from "../../src/log/log.js";
import { accountOf, answering, connectTo, fetchAll, mail, proxyTo, sent } from "./fixtures.js";

let server, box;
beforeAll(async () => {
  server = await Dovecot.start({ tls: true, extra: "protocol imap {\n mail_plugins = imap_zlib\n }" });
  box = await server.newUser();
});
afterAll(() => server?.stop());

const SIGN_IN = /^(LOGIN|AUTHENTICATE)/;
const secured = (tls) => ({ tls, port: tls === "implicit" ? server.tlsPort : server.port });

function offerOAuth(proxy) {
  const { onReply } = proxy;
  proxy.onReply = (chunk) => onReply(chunk).replace("IMAP4rev1", "IMAP4rev1 AUTH=XOAUTH2");
}

function traceLines() {
  const lines = [];
  const tracing = { enabled: () => true, trace: (line) => lines.push(line) };
  const spy = vi.spyOn(log, "forAccount").mockReturnValue(tracing);
  onTestFinished(() => spy.mockRestore());
  return lines;
}

describe("TLS", () => {
  test.each(["implicit", "starttls"])(
    "%s: takes a self-signed certificate only once trusted",
    async (tls) => {
      await expect(connectTo(box, secured(tls))).rejects.toThrow(CertificateError);
      const shown = await presentedCertificate({ host: "127.0.0.1", ...secured(tls) });
      expect(shown.fingerprint256).toBe(readCertificates(server.certificateFile)[0].fingerprint256);
      const connection = await connectTo(box, { ...secured(tls), certificate: server.certificateFile });
      expect((await connection.findFolders()).junk).toBe("Junk");
    },
  );

  test("trusting one certificate admits no other, and excuses a wrong host name only for itself", async () => {
    const other = join(server.root, "other.pem");
    const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=localhost";
    await mustRun("openssl", [
      ...request.split(" "),
      "-keyout",
      join(server.root, "other.key"),
      "-out",
      other,
    ]);
    await expect(connectTo(box, { ...secured("implicit"), certificate: other })).rejects.toThrow(
      CertificateError,
    );
    const { checkServerIdentity } = trusting(readCertificates(other));
    const presented = (file) => readCertificates(file)[0].toLegacyObject();
    expect(checkServerIdentity("nas.example", presented(other))).toBeUndefined();
    expect(checkServerIdentity("nas.example", presented(server.certificateFile))).toBeInstanceOf(Error);
  });

  test.each([
    ["not offered", ["STARTTLS"]],
    ["refused", []],
  ])("sends no password where STARTTLS is %s", async (_, without) => {
    const proxy = await proxyTo(box, without);
    proxy.onCommand = answering(/^STARTTLS/, { reply: "NO not today" });
    await expect(connectTo(box, { port: proxy.port, tls: "starttls" })).rejects.toThrow(TlsError);
    expect(sent(proxy, SIGN_IN)).toEqual([]);
  });

  test("says which setting to try when the port does not speak TLS", async () => {
    await expect(connectTo(box, { tls: "implicit" })).rejects.toThrow(/port 143 --tls starttls/);
  });

  test("does without TLS only on this machine, or when told to", () => {
    const problem = (host, allowInsecure = false) =>
      cleartextProblem(accountOf(box, { host, allowInsecure }));
    for (const host of ["127.0.0.1", "127.8.0.1", "::1", "LocalHost"]) expect(problem(host)).toBeUndefined();
    for (const host of ["imap.example.org", "127.0.0.1.example.org", "192.0.2.1"]) {
      expect(problem(host)).toContain("--allow-insecure");
      expect(problem(host, true)).toBeUndefined();
    }
  });

  test("reads a certificate however it was saved, and names a file that holds none", () => {
    const pem = readFileSync(server.certificateFile, "utf8");
    const { raw, fingerprint256 } = new X509Certificate(pem);
    const file = join(server.root, "saved");
    const read = (content) => (writeFileSync(file, content), readCertificates(file));
    const key = readFileSync(join(server.root, "key.pem"), "utf8");
    const windows = `\ufeff${pem.replaceAll("\n", "\r\n")}`;
    for (const content of [
      raw,
      windows,
      Buffer.from(windows, "utf16le"),
      key + pem,
      pem.replaceAll("\n", " "),
    ]) {
      expect(read(content).map((each) => each.fingerprint256)).toEqual([fingerprint256]);
    }
    for (const content of ["", key, pem.slice(0, 200)])
      expect(() => read(content)).toThrow(/not a whole certificate/);
    expect(() => readCertificates(server.root)).toThrow(/not a file/);
  });
});

test("compresses the dialogue with a server that it takes to be elsewhere", async () => {
  const lines = traceLines();
  const user = await server.newUser();
  const text = mail("large", "Much the same line.\r\n".repeat(20_000));
  // A spelling of 127.0.0.1 that does not count as this machine.
  const connection = await connectTo(user, { host: "127.1", allowInsecure: true });
  const inbox = await connection.open("INBOX");
  const waiting = connection.waitForChange();
  await user.append("INBOX", text);
  expect(await waiting).toBe("arrived");
  expect((await fetchAll(inbox, [1], { bytes: 1e6 })).messages[0].raw.toString()).toBe(text);
  expect(lines.join("\n")).toMatch(/COMPRESS DEFLATE\n.* OK/);
});

describe("signing in", () => {
  test("tries a wrong password once, and gives the provider's likely reason", async () => {
    const proxy = await proxyTo(box);
    const attempt = connectTo({ ...box, password: "wrong" }, { port: proxy.port, provider: "gmx" });
    await expect(attempt).rejects.toThrow(AuthError);
    await expect(attempt).rejects.toThrow(
      /refused the password for user1@example.org.*\n.*IMAP is switched off/,
    );
    expect(sent(proxy, SIGN_IN)).toHaveLength(1);
  });

  test.each([
    ["NO [UNAVAILABLE] Temporary authentication failure", ConnectionError],
    ["NO User is authenticated but not connected.", ConnectionError],
    ["NO [ALERT] Too many simultaneous connections. (Failure)", ThrottleError],
    ["NO [PRIVACYREQUIRED] Plaintext authentication disallowed", TlsError],
    ["NO LOGIN failed.", AuthError],
  ])("understands the answer %s", async (reply, kind) => {
    const proxy = await proxyTo(box);
    proxy.onCommand = answering(SIGN_IN, { reply });
    await expect(connectTo(box, { port: proxy.port })).rejects.toThrow(kind);
  });

  test("names a port where nothing listens", async () => {
    await expect(connectTo(box, { port: await freePort() })).rejects.toThrow(/nothing listens there/);
  });

  test("gives up on a sign-in that gets no answer, or when told to", async () => {
    const proxy = await proxyTo(box);
    proxy.onCommand = answering(SIGN_IN, "go-silent");
    const stop = new AbortController();
    const credential = { kind: "password", secret: box.password };
    const attempt = connect(accountOf(box, { port: proxy.port }), { credential, signal: stop.signal });
    await until("the sign-in", () => sent(proxy, SIGN_IN).length > 0);
    stop.abort(new Error("stopping"));
    await expect(attempt).rejects.toThrow("stopping");
    await expect(connectTo(box, { port: proxy.port, timeoutSeconds: 0.3 })).rejects.toThrow(ConnectionError);
  });

  test("does not repeat a password that the server quotes", async () => {
    const proxy = await proxyTo(box, ["AUTH=PLAIN"]);
    proxy.onCommand = (command) => (SIGN_IN.test(command) ? { reply: `BAD what is ${command}?` } : undefined);
    const error = await connectTo(box, { port: proxy.port }).catch((thrown) => thrown);
    expect(error.message).toContain("what is LOGIN");
    expect(`${error.message} ${error.stack}`).not.toContain(box.password);
  });

  test.each([
    ["token", "made-up-access-token", []],
    ["password", 'with "quotes" and \\', ["AUTH=PLAIN"]],
  ])("does not repeat a %s that the server quotes as it was sent", async (kind, secret, without) => {
    const proxy = await proxyTo(box, without);
    offerOAuth(proxy);
    proxy.onCommand = (command) => (SIGN_IN.test(command) ? { reply: `BAD what is ${command}?` } : undefined);
    const attempt = connect(accountOf(box, { port: proxy.port }), { credential: { kind, secret } });
    await expect(attempt).rejects.toThrow(/what is (AUTHENTICATE XOAUTH2 |LOGIN \S+ ")\(hidden\)"?\?/);
  });

  test.each([[[]], [["AUTH=PLAIN"]]])(
    "traces the dialogue without secrets or mail (without %j)",
    async (without) => {
      const lines = traceLines();
      await box.append("INBOX", mail("private subject"));
      const proxy = await proxyTo(box, without);
      const connection = await connectTo(box, { port: proxy.port });
      await connection.append("INBOX", Buffer.from(mail("private digest")));
      expect((await fetchAll(await connection.open("INBOX"), [1])).uids).toEqual([1]);
      const trace = lines.join("\n");
      expect(trace).toMatch(/C: \w+ UID FETCH 1 [^]*S: \w+ OK/);
      const encoded = Buffer.from(`\0${box.user}\0${box.password}`).toString("base64");
      for (const hidden of [box.password, encoded, "private"]) expect(trace).not.toContain(hidden);
      expect(sent(proxy, /^COMPRESS/)).toEqual([]);
    },
  );
});

describe("with IMAP switched off", () => {
  const NOT_CONNECTED = "User is authenticated but not connected";

  describe.each(["password", "oauth"])("and a sign-in by %s", (auth) => {
    test.each([
      ["outlook", NOT_CONNECTED, ConnectionError, "Let devices and apps use IMAP"],
      ["outlook", "AUTHENTICATE failed", AuthError, "Manage email apps"],
      ["gmail", "Your account is not enabled for IMAP use", ImapOffError, '"Enable IMAP"'],
      ["gmail", "IMAP access is disabled for your domain", ImapOffError, "POP and IMAP access"],
      ["web.de", "authentication failed", AuthError, "POP3- und IMAP-Zugriff erlauben"],
      [undefined, "You are yet to enable IMAP for your account", ImapOffError, "In Zoho Mail"],
      [undefined, "IMAP has been disabled for this user", ImapOffError, "Turn on IMAP access"],
      [undefined, "invalid credentials or IMAP is disabled", AuthError, "Turn on IMAP access"],
    ])("shows the words and the switch of %s: %s", async (provider, words, kind, name) => {
      const proxy = await proxyTo(box);
      offerOAuth(proxy);
      proxy.onCommand = answering(SIGN_IN, { reply: `NO [ALERT] ${words}.` });
      const credential = { kind: auth === "oauth" ? "token" : auth, secret: "made-up" };
      const account = accountOf(box, { port: proxy.port, provider, auth });
      const error = await connect(account, { credential }).catch((thrown) => thrown);
      expect(error.constructor).toBe(kind);
      expect(error.message).toMatch(new RegExp(`: ${words}\\.\\n[^]*${name}`));
    });
  });

  test("shows the words that imapflow replaces with its own, without a secret in them", async () => {
    const proxy = await proxyTo(box);
    proxy.onCommand = answering(/^NAMESPACE/, { reply: `BAD ${NOT_CONNECTED} with ${box.password}` });
    const attempt = connectTo(box, { port: proxy.port });
    await expect(attempt).rejects.toThrow(ConnectionError);
    await expect(attempt).rejects.toThrow(/not connected with \(hidden\)[^]*passing[^]*Let devices and apps/);
  });

  test("names the switch when the server hangs up instead of answering", async () => {
    const proxy = await proxyTo(box);
    proxy.onReply = (chunk) => chunk.replace(/^.*Logged in/m, "* BYE IMAP access is disabled");
    await expect(connectTo(box, { port: proxy.port })).rejects.toThrow(/is disabled\.\nTurn on IMAP access/);
  });

  test("does not blame a message that could not be fetched", async () => {
    const proxy = await proxyTo(box);
    await box.append("INBOX", mail("unread"));
    const inbox = await (await connectTo(box, { port: proxy.port })).open("INBOX");
    proxy.onCommand = answering(/FETCH/, { reply: `BAD ${NOT_CONNECTED}.` });
    await expect(fetchAll(inbox, [1])).rejects.toThrow(/not connected[^]*Let devices and apps/);
  });

  test("is not assumed from a folder's name or a wrong password", async () => {
    await expect((await connectTo(box)).open("IMAP disabled")).rejects.toThrow(FolderMissingError);
    const error = await connectTo({ ...box, password: "wrong" }, { provider: "gmail" }).catch(
      (thrown) => thrown,
    );
    expect(error.message).toContain("app password");
    expect(error.message).not.toContain("IMAP");
  });
});

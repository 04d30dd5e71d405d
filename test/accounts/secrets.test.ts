import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import * as keyring from "../../src/config/keyring.js";
import { eraseSecret, readSecret, secretPath, secretPlace, storeSecret } from "../../src/config/secrets.js";
import { log } from "../../src/log/log.js";
import { credentialOf } from "../../src/providers/credentials.js";
import { accountOf } from "../imap/fixtures.js";
import { LocalIssuer } from "../providers/local-issuer.js";

const { askKeyring, mayHaveKeyring } = keyring;
let home;
beforeEach(() => vi.stubEnv("SPAMBROOM_HOME", (home = mkdtempSync(join(tmpdir(), "secrets-")))));
afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
  rmSync(home, { recursive: true, force: true });
});

describe("without a keyring", () => {
  test("keeps a secret in a private file", async () => {
    expect(await storeSecret("a", { password: ' pä"ss ' })).toBe("file");
    expect(await readSecret("a")).toEqual({ password: ' pä"ss ' });
    const mode = (path) => statSync(path).mode & 0o777;
    expect([mode(secretPath("a")), mode(dirname(secretPath("a")))]).toEqual([0o600, 0o700]);
    await eraseSecret("a");
    expect(readdirSync(dirname(secretPath("a")))).toEqual([]);
  });

  test("neither reads nor overwrites a newer file, and does not quote a damaged one", async () => {
    await storeSecret("a", { password: "x" });
    writeFileSync(secretPath("a"), '{"version":3}');
    await expect(readSecret("a")).rejects.toThrow(/newer Spambroom/);
    await expect(storeSecret("a", { password: "y" })).rejects.toThrow(/newer Spambroom/);
    writeFileSync(secretPath("a"), '{"password": hunter2}');
    await expect(readSecret("a")).rejects.toThrow(/: it is damaged.\nTo replace it/);
    await storeSecret("a", { password: "y" });
    expect(await readSecret("a")).toEqual({ password: "y" });
  });

  test("asks for none under SPAMBROOM_HOME, or on Linux without a session bus", () => {
    expect(mayHaveKeyring({ SPAMBROOM_HOME: home }, "darwin")).toBe(false);
    expect(mayHaveKeyring({ XDG_RUNTIME_DIR: home }, "linux")).toBe(false);
    expect(mayHaveKeyring({ DBUS_SESSION_BUS_ADDRESS: "unix:path=bus" }, "linux")).toBe(true);
    expect(mayHaveKeyring({}, "win32")).toBe(true);
  });
});

describe("with a stand-in for the keyring library", () => {
  const WORKING = `const fs = require("node:fs");
    exports.Entry = class {
      constructor(service, name) { this.file = __dirname + "/entry " + service + " " + name; }
      setPassword(value) { fs.writeFileSync(this.file, value); }
      getPassword() { return fs.readFileSync(this.file, "utf8"); }
      deletePassword() { fs.rmSync(this.file); }
    };`;
  const entries = () => readdirSync(home).filter((name) => name.startsWith("entry"));

  function useKeyring(source, timeoutMs = 60_000) {
    const library = join(home, "library.cjs");
    writeFileSync(library, source);
    vi.spyOn(keyring, "mayHaveKeyring").mockReturnValue(true);
    vi.spyOn(keyring, "askKeyring").mockImplementation((request) =>
      askKeyring(request, { library, timeoutMs }),
    );
  }

  test("keeps the secret there and out of the file, and erases it", async () => {
    await storeSecret("a", { password: "from before" });
    useKeyring(WORKING);
    await storeSecret("a", { password: "first" });
    expect(await storeSecret("a", { password: "second" })).toBe("keyring");
    expect([await readSecret("a"), entries().length]).toEqual([{ password: "second" }, 1]);
    expect(readFileSync(secretPath("a"), "utf8")).not.toContain("password");
    expect([await eraseSecret("a"), entries()]).toEqual([undefined, []]);
  });

  describe("that takes 1,280 characters an entry, as on Windows", () => {
    const capped = (refusal = "value.length > 1280") =>
      WORKING.replace("setPassword(value) {", `$& if (${refusal}) throw new Error("refused");`);
    const long = (letter) => ({ refreshToken: `${letter}😀`.repeat(700) });
    beforeEach(() => {
      const limit = keyring.maxEntryLength("win32");
      vi.spyOn(keyring, "maxEntryLength").mockReturnValue(limit);
      useKeyring(capped());
    });

    test("keeps a longer token there too, and leaves no entry behind", async () => {
      for (const [secret, count] of [
        [{ refreshToken: "short" }, 1],
        [long("a"), 3],
        [long("b"), 3],
        [{ password: "x" }, 1],
        [long("c"), 3],
      ]) {
        expect(await storeSecret("a", secret)).toBe("keyring");
        expect([await readSecret("a"), entries().length]).toEqual([secret, count]);
      }
      expect([await eraseSecret("a"), entries()]).toEqual([undefined, []]);
    });

    test("opens a file of version 2", async () => {
      await storeSecret("a", { password: "x" });
      writeFileSync(secretPath("a"), '{"version":2,"keyringEntry":"a 0123abcd","keyringParts":"2"}');
      writeFileSync(join(home, "entry spambroom a 0123abcd 1"), '{"refreshToken":"one');
      writeFileSync(join(home, "entry spambroom a 0123abcd 2"), ' two"}');
      expect(await readSecret("a")).toEqual({ refreshToken: "one two" });
    });

    test("loses nothing when it fails halfway", async () => {
      await storeSecret("a", long("a"));
      useKeyring(capped('this.file.endsWith(" 3")'));
      expect(await storeSecret("a", long("b"))).toBe("file");
      expect([await readSecret("a"), entries()]).toEqual([long("b"), []]);
    });
  });

  test("reports a rotated token that had to go to the file, and puts the next one back", async () => {
    const issuer = await new LocalIssuer().start();
    onTestFinished(() => issuer.stop());
    issuer.lifetime = 1;
    const oauth = {
      clientId: "my-client",
      tokenUrl: `${issuer.url}/token`,
      deviceUrl: `${issuer.url}/device`,
    };
    const account = accountOf({ port: 143, user: "a" }, { auth: "oauth", oauth });
    const error = vi.fn();
    vi.spyOn(log, "forAccount").mockReturnValue({ error });
    useKeyring(WORKING);
    await storeSecret("test", { refreshToken: issuer.grant().refresh_token });

    useKeyring(WORKING.replace("setPassword(value) {", '$& throw new Error("locked");'));
    await credentialOf(account);
    expect(error.mock.calls).toEqual([[expect.stringContaining("kept unencrypted")]]);
    expect(secretPlace("test")).toBe("file");
    useKeyring(WORKING);
    await credentialOf(account);
    expect(secretPlace("test")).toBe("keyring");
  });

  test("says so when it is locked later", async () => {
    useKeyring(WORKING);
    await storeSecret("a", { password: "x" });
    useKeyring('throw new Error("it is locked")');
    await expect(readSecret("a")).rejects.toThrow(/it is locked.\nUnlock the keyring/);
    expect(await eraseSecret("a")).toMatch(/^a [\da-f]+$/);
  });

  test("falls back to the file when it hangs", async () => {
    useKeyring("Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);", 300);
    expect(await storeSecret("a", { password: "x" })).toBe("file");
    expect(await readSecret("a")).toEqual({ password: "x" });
  });
});

describe("other sources", () => {
  const password = async (settings) =>
    (await credentialOf(accountOf({ port: 143, user: "a" }, settings))).secret;

  test("takes the first line of a command, and reveals nothing when it fails", async () => {
    expect(await password({ passwordCommand: String.raw`printf ' two words \r\nnotes\n'` })).toBe(
      " two words ",
    );
    const failing = password({ passwordCommand: "echo hunter2; echo hunter2 >&2; exit 3" });
    await expect(failing).rejects.toThrow(/^The password command failed \(3\).\nRun it by hand[^2]*$/);
    await expect(password({ passwordCommand: "cat" })).rejects.toThrow(/printed nothing/);
  });

  test("takes an environment variable, and names what is missing", async () => {
    vi.stubEnv("MAIL_PASSWORD", "from the environment");
    expect(await password({ passwordEnv: "MAIL_PASSWORD" })).toBe("from the environment");
    await expect(password({ passwordEnv: "UNSET_PASSWORD" })).rejects.toThrow(/UNSET_PASSWORD.* is not set/);
    await expect(password({})).rejects.toThrow(/account login test/);
  });
});

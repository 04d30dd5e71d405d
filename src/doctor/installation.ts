import { messageOf, UserError } from "../errors.js";
import { builtLibraryFolder } from "../store/sqlite.js";
import { shellWord } from "./shell-word.js";

/** By its text, since the error may have crossed from another thread or process without its code. */
function causeOf(message: string): string | undefined {
  if (!message.includes("better_sqlite3.node")) return undefined;
  if (/NODE_MODULE_VERSION|did not self-register/.test(message))
    return `was built for another version of Node.js than this one, ${process.version}`;
  return message.includes("Could not locate the bindings")
    ? "was not built when it was installed"
    : undefined;
}

/** Words a failure to load SQLite for the user. Any other error is given back as it is. */
export function describeInstallationError(error: unknown): unknown {
  if (/^Cannot find module 'better-sqlite3(-13)?'/.test(messageOf(error))) {
    return new UserError(
      `Spambroom was installed without the SQLite library for Node.js ${process.version}. Your data is not affected.\n` +
        'Run "npm uninstall --global spambroom" and install it again, or "npm ci" in a clone. ' +
        "Node.js 20 may need Python, make and a C++ compiler for that; 22 and later do not.",
      { cause: error },
    );
  }
  const cause = causeOf(messageOf(error));
  if (!cause) return error;
  const library = shellWord(builtLibraryFolder());
  return new UserError(
    `Spambroom's SQLite library ${cause}. Your data is not affected.\n` +
      `Run: npm run install --prefix ${library}`,
    { cause: error },
  );
}

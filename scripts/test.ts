// `npm test` runs every stage but `windows`; `npm test -- core thunderbird` runs those named.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { COURIER_PACKAGES } from "./support/courier.js";
import { CYRUS_PACKAGES } from "./support/cyrus.js";
import type { UnpackedPackages } from "./support/debian-unpack.js";
import { ensurePrograms } from "./support/debian.js";

/** A stage that hangs is ended, so that it fails by name instead of stalling the run. */
const STAGE_LIMIT_MS = 25 * 60_000;
const DOVECOT = { dovecot: "dovecot-imapd", openssl: "openssl" };

interface Stage {
  npm: string;
  /** Programs to install, each with its Debian package. */
  needs?: Record<string, string>;
  unpacks?: UnpackedPackages[];
  /** Runs only when it is named. */
  isOnRequest?: boolean;
}

const STAGES: Record<string, Stage> = {
  lint: { npm: "run --silent lint" },
  types: { npm: "run --silent typecheck" },
  core: {
    npm: "exec -- vitest run --project core",
    needs: { ...DOVECOT, "systemd-analyze": "systemd", python3: "python3", logger: "bsdutils" },
    unpacks: [CYRUS_PACKAGES, COURIER_PACKAGES],
  },
  web: { npm: "exec -- vitest run --project web", needs: { ...DOVECOT, chromium: "chromium" } },
  thunderbird: {
    npm: "exec -- vitest run --project thunderbird",
    needs: { ...DOVECOT, thunderbird: "thunderbird" },
  },
  downloads: {
    npm: "exec -- vitest run --project downloads",
    needs: {
      ...DOVECOT,
      chromium: "chromium",
      unzip: "unzip",
      "desktop-file-validate": "desktop-file-utils",
    },
  },
  windows: {
    npm: "exec -- vitest run --project windows",
    needs: { ...DOVECOT, chromium: "chromium", wine: "wine", makensis: "nsis" },
    isOnRequest: true,
  },
};

async function passes(npm: string): Promise<boolean> {
  // In a process group of its own, so that whatever it leaves running can be ended with it.
  const child = spawn("npm", npm.split(" "), { stdio: ["ignore", "inherit", "inherit"], detached: true });
  const endGroup = (): void => {
    try {
      if (child.pid) process.kill(-child.pid, "SIGKILL");
    } catch {
      // Nothing was left.
    }
  };
  const limit = setTimeout(() => {
    console.error(`\`npm ${npm}\` did not end within ${STAGE_LIMIT_MS / 60_000} minutes.`);
    endGroup();
  }, STAGE_LIMIT_MS);
  process.on("SIGINT", endGroup).on("SIGTERM", endGroup);
  const [code] = (await once(child, "exit")) as [number | null];
  process.off("SIGINT", endGroup).off("SIGTERM", endGroup);
  clearTimeout(limit);
  endGroup();
  return code === 0;
}

const usual = Object.keys(STAGES).filter((name) => !STAGES[name]?.isOnRequest);
const asked = process.argv.slice(2);
for (const name of asked.length > 0 ? asked : usual) {
  const stage = STAGES[name];
  if (!stage) throw new Error(`There is no stage "${name}". Choose from ${Object.keys(STAGES).join(", ")}.`);
  console.log(`== ${name}`);
  await ensurePrograms(stage.needs ?? {});
  for (const packages of stage.unpacks ?? []) await packages.ensure();
  if (!(await passes(stage.npm))) process.exit(1);
}

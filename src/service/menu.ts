// What shows a placed download to the user: a way to open it, a way to remove it, and the command.
import { mkdir, readlink, rm, symlink, writeFile } from "node:fs/promises";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { entryValue, execValue } from "./desktop-entry.js";

const REMOVE = ["service", "uninstall", "--desktop"];

const commandIn = (folder: string): string => join(folder, "bin", "spambroom");
const commandLink = (): string => join(homedir(), ".local", "bin", "spambroom");
const removerApp = (): string => join(homedir(), "Applications", "Remove Spambroom.app");
const menuEntry = (): string =>
  join(process.env.XDG_DATA_HOME || join(homedir(), ".local", "share"), "applications", "spambroom.desktop");

async function write(path: string, text: string, mode = 0o644): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, text, { mode });
}

function menuEntryText(folder: string): string {
  return `[Desktop Entry]
Type=Application
Name=Spambroom
Comment=Your spam filter
Icon=${entryValue(join(folder, "dist", "web", "spambroom.svg"))}
Exec=${execValue([commandIn(folder), "start", "--desktop"])}
Terminal=false
Categories=Network;Email;
Actions=remove;

[Desktop Action remove]
Name=Remove Spambroom
Exec=${execValue([commandIn(folder), ...REMOVE])}
`;
}

/** Moving Spambroom.app to the Trash would leave its service behind. */
async function writeRemoverApp(folder: string): Promise<void> {
  const contents = join(removerApp(), "Contents");
  const command = `'${commandIn(folder).replaceAll("'", `'\\''`)}'`;
  await write(join(contents, "MacOS", "remove"), `#!/bin/sh\nexec ${command} ${REMOVE.join(" ")}\n`, 0o755);
  await write(
    join(contents, "Info.plist"),
    `<?xml version="1.0" encoding="UTF-8"?>
<plist version="1.0">
<dict>
  <key>CFBundleIdentifier</key><string>local.spambroom.remove</string>
  <key>CFBundleExecutable</key><string>remove</string>
  <key>CFBundlePackageType</key><string>APPL</string>
  <key>LSArchitecturePriority</key><array><string>arm64</string><string>x86_64</string></array>
  <key>LSUIElement</key><true/>
</dict>
</plist>
`,
  );
}

export async function addToMenu(folder: string, platform = process.platform): Promise<void> {
  await (platform === "darwin" ? writeRemoverApp(folder) : write(menuEntry(), menuEntryText(folder)));
  // The command is an extra: one of that name that is already there stays, and a failure stops nothing.
  await mkdir(dirname(commandLink()), { recursive: true })
    .then(() => symlink(commandIn(folder), commandLink()))
    .catch(() => {});
}

export async function removeFromMenu(folder: string, platform = process.platform): Promise<void> {
  await rm(platform === "darwin" ? removerApp() : menuEntry(), { recursive: true, force: true });
  if ((await readlink(commandLink()).catch(() => "")) === commandIn(folder)) await rm(commandLink());
}

// Ways to start at login that need no service manager. Until that login, Spambroom starts the keeper itself.
import { join } from "node:path";
import type { Launch, ServiceDefinition, ServiceFile } from "./definition.js";
import { execValue } from "./desktop-entry.js";
import { keeperCommand, keeperFile } from "./keeper.js";
import { windowless } from "./windowless.js";

const RUN_KEY = String.raw`HKCU\Software\Microsoft\Windows\CurrentVersion\Run`;

function loginItem(manager: string, launch: Launch, file: string, others: ServiceFile[]): ServiceDefinition {
  return {
    manager,
    files: [keeperFile(file, launch), ...others],
    start: [],
    stop: [],
    forget: [],
    advice: [],
    keeper: { file, startedBy: "spambroom" },
  };
}

export function autostartEntry(launch: Launch, file: string, configHome: string): ServiceDefinition {
  const text = `[Desktop Entry]
Type=Application
Name=Spambroom
Comment=Filters spam in the background
Exec=${execValue(keeperCommand(launch, file))}
Terminal=false
`;
  return loginItem("your desktop", launch, file, [
    { path: join(configHome, "autostart", "spambroom.desktop"), text },
  ]);
}

export function runKey(launch: Launch, file: string): ServiceDefinition {
  const { program, args } = windowless(launch, file);
  const value = [RUN_KEY, "/v", "Spambroom"];
  return {
    ...loginItem("Windows", launch, file, []),
    start: [{ command: ["reg", "add", ...value, "/t", "REG_SZ", "/d", `"${program}" ${args}`, "/f"] }],
    stop: [{ command: ["reg", "delete", ...value, "/f"], mayFail: true }],
  };
}

/** launchd reads an agent's file at the next login, even if it cannot be reached now. */
export function agentAtNextLogin(launch: Launch, file: string, agent: ServiceDefinition): ServiceDefinition {
  return { ...loginItem(agent.manager, launch, file, agent.files), stop: agent.stop };
}

import { join } from "node:path";
import type { Launch, ServiceDefinition } from "./definition.js";

const UNIT = "spambroom.service";

// systemd expands % specifiers even inside quotes.
function quoted(text: string): string {
  return `"${text.replace(/["\\]/g, "\\$&").replaceAll("%", "%%")}"`;
}

function unitText({ node, args, env }: Launch): string {
  // Variables are expanded in the arguments, but neither in the program's path nor in Environment=.
  const words = [quoted(node), ...args.map((arg) => quoted(arg).replaceAll("$", () => "$$"))];
  return [
    "[Unit]",
    "Description=Spambroom spam filter",
    "StartLimitIntervalSec=0",
    "",
    "[Service]",
    `ExecStart=${words.join(" ")}`,
    ...Object.entries(env).map(([name, value]) => `Environment=${quoted(`${name}=${value}`)}`),
    "Restart=on-failure",
    "RestartSec=30",
    "TimeoutStopSec=20",
    // The daemon ends its own children; signalled beside it, they would look as if they had crashed.
    "KillMode=mixed",
    "UMask=0077",
    "",
    "[Install]",
    "WantedBy=default.target",
    "",
  ].join("\n");
}

export function systemdService(launch: Launch, configHome: string): ServiceDefinition {
  const systemctl = (...args: string[]): string[] => ["systemctl", "--user", ...args];
  return {
    manager: "systemd",
    files: [{ path: join(configHome, "systemd", "user", UNIT), text: unitText(launch) }],
    start: [
      { command: systemctl("daemon-reload") },
      { command: systemctl("enable", UNIT) },
      { command: systemctl("restart", UNIT) },
    ],
    stop: [{ command: systemctl("disable", "--now", UNIT) }],
    forget: [{ command: systemctl("daemon-reload"), mayFail: true }],
    advice: [
      "It stops when you log out. The keyring is locked until you log in, so only an account whose password is kept",
      'elsewhere can be filtered meanwhile: see "While you are logged out" in docs/daemon.md.',
    ],
  };
}

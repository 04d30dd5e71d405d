import { join } from "node:path";
import type { Launch, ServiceDefinition } from "./definition.js";
import { xmlText } from "./xml.js";

const LABEL = "local.spambroom";

function plistText({ node, args, env }: Launch): string {
  const string = (text: string): string => `<string>${xmlText(text)}</string>`;
  return [
    `<?xml version="1.0" encoding="UTF-8"?>`,
    `<!DOCTYPE plist PUBLIC "-//Apple//DTD PLIST 1.0//EN" "http://www.apple.com/DTDs/PropertyList-1.0.dtd">`,
    `<plist version="1.0">`,
    "<dict>",
    `  <key>Label</key>${string(LABEL)}`,
    "  <key>ProgramArguments</key>",
    "  <array>",
    ...[node, ...args].map((word) => `    ${string(word)}`),
    "  </array>",
    "  <key>EnvironmentVariables</key>",
    "  <dict>",
    ...Object.entries(env).map(([name, value]) => `    <key>${name}</key>${string(value)}`),
    "  </dict>",
    "  <key>RunAtLoad</key><true/>",
    "  <key>KeepAlive</key><dict><key>SuccessfulExit</key><false/></dict>",
    "  <key>ThrottleInterval</key><integer>30</integer>",
    "</dict>",
    "</plist>",
    "",
  ].join("\n");
}

export function launchdService(launch: Launch, home: string, uid: number): ServiceDefinition {
  const path = join(home, "Library", "LaunchAgents", `${LABEL}.plist`);
  const unload = { command: ["launchctl", "bootout", `gui/${uid}/${LABEL}`], mayFail: true };
  return {
    manager: "launchd",
    files: [{ path, text: plistText(launch) }],
    // launchd refuses to load a label twice, so an earlier installation goes first. "bootout" returns while
    // that one is still ending, and until it has ended "bootstrap" fails.
    start: [unload, { command: ["launchctl", "bootstrap", `gui/${uid}`, path], attempts: 10 }],
    stop: [unload],
    forget: [],
    advice: [],
  };
}

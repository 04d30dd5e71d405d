// `npm start`: the guided set-up if there is no account yet, then the daemon.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { loadSettings } from "../src/config/settings.js";
import { runningDaemons } from "../src/daemon/running-daemons.js";
import { isServiceInstalled } from "../src/service/service.js";
import { CLI } from "./support/product.js";

async function spambroom(command: string): Promise<number> {
  const child = spawn(process.execPath, [CLI, command], { stdio: "inherit" });
  // Ctrl+C reaches the child from the terminal; we only have to outlive it.
  process.on("SIGINT", () => undefined).on("SIGTERM", () => child.kill());
  const [code] = (await once(child, "exit")) as [number | null];
  return code ?? 1;
}

const hasAccount = (): boolean => Object.keys(loadSettings().accounts).length > 0;

const hadService = isServiceInstalled();
if (!hasAccount()) process.exitCode = await spambroom("setup");
if (!process.exitCode && hasAccount()) {
  console.log('In this clone, type "node dist/cli/main.js" wherever you read "spambroom".');
  // A service that setup has just started takes a moment to show itself.
  if ((!hadService && isServiceInstalled()) || runningDaemons().length > 0) {
    console.log("Spambroom is running in the background.");
  } else {
    console.log("Filtering new mail until you press Ctrl+C.");
    process.exitCode = await spambroom("run");
  }
}

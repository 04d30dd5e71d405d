import { type Command, Option } from "commander";
import type { Pairing } from "../../daemon/pairing.js";
import { examples, jsonOption, parseCount } from "../options.js";

interface Options {
  list?: boolean;
  revoke?: number | "all";
  json?: boolean;
}

async function offerCode(pairing: Pairing, json = false): Promise<void> {
  const { ADD_ON_FILE: xpi } = await import("../../daemon/pairing.js");
  const { loadSettings } = await import("../../config/settings.js");
  const { runningDaemons } = await import("../../daemon/running-daemons.js");
  const { DEFAULT_PORT } = await import("../../daemon/api/types.js");
  const { notice, print, printJson } = await import("../output.js");
  const { api } = loadSettings();
  const daemons = runningDaemons();
  const ports = daemons.flatMap(({ apiPort }) => apiPort ?? []);
  const port = ports.includes(api.port) ? api.port : (ports[0] ?? api.port);
  const { code, expiresAt } = pairing.newCode();

  if (json) printJson({ code, port, xpi, expiresAt });
  else {
    const minutes = Math.round((expiresAt.getTime() - Date.now()) / 60_000);
    print(
      '1. In Thunderbird, open "Add-ons and Themes", click the gear, choose "Install Add-on From File" and pick:',
    );
    print(`\n     ${xpi}\n`);
    print(`2. On the page that opens, enter this code. It works once, within ${minutes} minutes.`);
    print(`\n     ${code}\n`);
    if (port !== DEFAULT_PORT) print(`   Also set the port there to ${port}.`);
  }
  if (ports.length > 0) return;
  const startIt =
    'The daemon is not running. Start it first, with "spambroom run" or "spambroom service install".';
  if (!api.enabled)
    notice('The API is switched off. Switch it on with "spambroom config set api.enabled true".');
  else if (daemons.length === 0) notice(startIt);
  else notice(daemons.find(({ apiError }) => apiError)?.apiError ?? "The daemon was started with --no-api.");
}

async function listClients(pairing: Pairing, json = false): Promise<void> {
  const { print, printJson, table } = await import("../output.js");
  const clients = pairing.clients();
  if (json) return printJson(clients);
  if (clients.length === 0) return print('Nothing is paired. Run "spambroom pair" for a code.');
  const { default: dayjs } = await import("dayjs");
  const day = (time: Date): string => dayjs(time).format("YYYY-MM-DD");
  const rows = clients.map((client) => [
    client.id,
    client.name,
    day(client.pairedAt),
    day(client.lastUsedAt),
  ]);
  table([["ID", "Client", "Paired", "Last used"], ...rows]);
}

async function revokeClients(pairing: Pairing, id: number | "all", json = false): Promise<void> {
  const { UserError } = await import("../../errors.js");
  const { print, printJson } = await import("../output.js");
  const revoked = pairing.revoke(id);
  if (revoked === 0 && id !== "all") {
    throw new UserError(`No client has the id ${id}.\nSee "spambroom pair --list".`);
  }
  if (json) printJson({ revoked });
  else print(`Revoked ${revoked} ${revoked === 1 ? "token" : "tokens"}.`);
}

export function register(program: Command): void {
  program
    .command("pair")
    .description("connect the Thunderbird add-on: show where it is, and a one-time code")
    .option("--list", "list the paired clients")
    .addOption(
      new Option("--revoke <id>", 'lock out the client with this id, or "all"')
        .argParser((text) => (text === "all" ? text : parseCount(text)))
        .conflicts("list"),
    )
    .addOption(jsonOption())
    .addHelpText("after", examples("spambroom pair", "spambroom pair --list", "spambroom pair --revoke 2"))
    .action(async ({ list, revoke, json }: Options) => {
      const { Pairing } = await import("../../daemon/pairing.js");
      const pairing = new Pairing();
      try {
        if (list) await listClients(pairing, json);
        else if (revoke !== undefined) await revokeClients(pairing, revoke, json);
        else await offerCode(pairing, json);
      } finally {
        pairing.close();
      }
    });
}

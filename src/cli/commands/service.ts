import { type Command, Option } from "commander";
import { examples } from "../options.js";

interface UninstallOptions {
  program?: boolean;
  eraseData?: boolean;
  desktop?: boolean;
}

async function uninstall({ program, eraseData = false, desktop }: UninstallOptions): Promise<void> {
  const { uninstallService } = await import("../../service/service.js");
  const { removeFromDesktop, removeProgram } = await import("../../service/removal.js");
  const { print } = await import("../output.js");
  if (desktop) return removeFromDesktop();
  for (const line of await (program ? removeProgram({ eraseData }) : uninstallService())) print(line);
}

export function register(program: Command): void {
  const service = program
    .command("service")
    .description("start the daemon at every login (systemd, launchd or Task Scheduler)")
    .addHelpText(
      "after",
      examples(
        "spambroom service install",
        "spambroom service install --dry-run",
        "spambroom service uninstall",
      ),
    );

  service
    .command("install")
    .description("install the service for this user and start it; run it again after an upgrade")
    .option("--dry-run", "print the service's definition and change nothing")
    .action(async ({ dryRun }: { dryRun?: boolean }) => {
      const { installService, serviceDefinition } = await import("../../service/service.js");
      const { notice, print } = await import("../output.js");
      if (dryRun) {
        const [{ path, text }] = serviceDefinition().files;
        notice(`Would write ${path}:`);
        for (const line of text.trim().split("\n")) print(line);
        return;
      }
      for (const line of await installService()) print(line);
    });

  service
    .command("uninstall")
    .description("stop the service and remove it")
    .option("--program", "also end every daemon, and remove a download's program and menu entry")
    .addOption(
      new Option("--erase-data", "also erase settings, passwords and what was learned").implies({
        program: true,
      }),
    )
    .addOption(
      new Option("--desktop", "ask and report in windows, for a menu entry").implies({ program: true }),
    )
    .action(uninstall);
}

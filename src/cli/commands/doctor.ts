import type { Command } from "commander";
import type { Finding } from "../../doctor/finding.js";
import { accountOption, examples, jsonOption } from "../options.js";

const MARKS = { ok: "ok  ", warning: "warn", failure: "FAIL" };

async function doctor({ account, json }: { account?: string; json?: boolean }): Promise<void> {
  const { diagnose } = await import("../../doctor/doctor.js");
  const { isServiceInstalled } = await import("../../service/service.js");
  const { printable } = await import("../../printable.js");
  const { print, printJson } = await import("../output.js");
  const findings: Finding[] = [];
  let heading: string | null = null;
  for await (const finding of diagnose(account, isServiceInstalled())) {
    findings.push({ ...finding, onPage: undefined });
    if (json) continue;
    if (finding.account !== heading)
      print(finding.account === null ? "" : `\nAccount ${printable(finding.account)}`);
    heading = finding.account;
    print(printable(`${MARKS[finding.status]}  ${finding.check.padEnd(12)}  ${finding.message}`));
    if (finding.fix) print(printable(`${"Fix:".padStart(18)}  ${finding.fix}`));
  }
  const count = (wanted: Finding["status"]): number =>
    findings.filter(({ status }) => status === wanted).length;
  const healthy = count("failure") === 0;
  if (json) printJson({ healthy, findings });
  else print(`\nFailures: ${count("failure")}  Warnings: ${count("warning")}`);
  if (!healthy) process.exitCode = 1;
}

export function register(program: Command): void {
  program
    .command("doctor")
    .description("check everything from the settings to the add-on, and say how to mend what fails")
    .addOption(accountOption())
    .addOption(jsonOption())
    .addHelpText("after", examples("spambroom doctor", "spambroom doctor --account work --json"))
    .action(doctor);
}

import type { Command } from "commander";
import { registerList } from "../settings/list-command.js";

export function register(program: Command): void {
  registerList(program, "allow", "addresses, domains and mailing lists whose mail is never spam");
}

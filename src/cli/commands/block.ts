import type { Command } from "commander";
import { registerList } from "../settings/list-command.js";

export function register(program: Command): void {
  registerList(program, "block", "addresses, domains and mailing lists whose mail is always spam");
}

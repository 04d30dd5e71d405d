import { createInterface } from "node:readline";
import type { Finish } from "../../providers/oauth/redirect-flow.js";
import { notice } from "../output.js";

/**
 * A browser on another device cannot come back to this machine, so the user may paste the address at which it
 * ended. Reads the terminal until the function that it gives is called.
 */
export function acceptPastedAddress(finish: Finish): () => void {
  // In raw mode, since a terminal's own line editing may cut a line at 1,024 bytes.
  const lines = createInterface({ input: process.stdin, output: process.stderr, terminal: true, prompt: "" });
  lines.on("line", (line) => {
    if (line.trim() && !finish(line))
      notice(
        "That is not the address at which this sign-in ended. Copy all of it from the browser's address bar.",
      );
  });
  // Raw mode turns Ctrl+C into a key.
  lines.on("SIGINT", () => {
    lines.close();
    process.kill(process.pid, "SIGINT");
  });
  return () => lines.close();
}

import { z } from "zod/v3";
import { line, section } from "./fields.js";

export const mode = z.enum(["move", "flag", "watch"]);

export const sweepFields = {
  mode: mode.default("move").describe("What happens to spam: moved to Junk, only flagged, or only recorded."),
  train: section("Learning from folders.", {
    maxPerFolder: z
      .number()
      .int()
      .min(1)
      .default(5000)
      .describe(
        "Newest messages learned from each swept, junk or `folders.ham` folder, and from all other folders together.",
      ),
  }),
  sweep: section("When sweeps run, and what they learn.", {
    schedule: line.default("*/15 * * * *").describe("When the daemon sweeps anyway, as a cron expression."),
    pollSeconds: z
      .number()
      .min(0.1)
      .max(86_400)
      .optional()
      .describe(
        "Ask the server for news this often, instead of waiting in IDLE. A server without IDLE is otherwise asked every 60 s.",
      ),
    keptDays: z
      .number()
      .min(0)
      .default(1)
      .describe("Days for which new mail must stay in a swept folder before it is learned from."),
    starFallback: z
      .boolean()
      .default(true)
      .describe("Star flagged and unsure mail on a server that does not keep keywords."),
    historyDays: z
      .number()
      .min(1)
      .default(365)
      .describe("Days for which an action is listed and can be undone."),
  }),
};

import type {} from "dayjs/plugin/utc.js";
import { createRequire } from "node:module";

// Together these take some 60 ms to load, so each waits until a line needs it. Writing a line is
// synchronous, which rules out import().
const require = createRequire(import.meta.url);

export const winston = (): typeof import("winston") => require("winston");

export const winstonTransport = (): typeof import("winston-transport") => require("winston-transport");

export const dailyRotateFile = (): typeof import("winston-daily-rotate-file") =>
  require("winston-daily-rotate-file");

export function dayjs(): typeof import("dayjs") {
  const library: typeof import("dayjs") = require("dayjs");
  library.extend(require("dayjs/plugin/utc"));
  library.extend(require("dayjs/plugin/customParseFormat"));
  return library;
}

/** Where a winston transport looks for the finished line. */
export const MESSAGE = Symbol.for("message");

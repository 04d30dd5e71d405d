import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { onTestFinished, vi } from "vitest";
import { loadSettings } from "../../src/config/settings.js";
import { listLogs } from "../../src/log/files.js";
import { startLogging, stopLogging } from "../../src/log/log.js";
import type { LoggingOptions } from "../../src/log/options.js";
import { listenTo, useHome } from "../config/home.js";

/** Starts logging in a fresh home. Lines are just their message unless the settings have a template. */
export async function begin(settings: object = {}, options?: LoggingOptions) {
  const home = useHome({ log: { template: "{message}", ...settings } });
  const screen = listenTo("stderr");
  onTestFinished(() => stopLogging());
  await startLogging(loadSettings(), options);
  return { home, folder: join(home, "logs"), screen };
}

export function linesOf(path: string) {
  const bytes = readFileSync(path);
  return (path.endsWith(".gz") ? gunzipSync(bytes) : bytes).toString().split("\n").slice(0, -1);
}

/** Every line now on disk, oldest first. */
export function written() {
  return listLogs(loadSettings().log).flatMap(({ path }) => linesOf(path));
}

export async function finished() {
  await stopLogging();
  return written();
}

export function namesIn(folder: string) {
  return readdirSync(folder).sort();
}

/** Sets the date, and leaves timers alone. */
export function setClock(time: string) {
  vi.setSystemTime(new Date(time));
  onTestFinished(() => void vi.useRealTimers());
}

import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { accessibilityProblems, NARROW, WIDE } from "../../scripts/support/browser.js";
import { freePort } from "../../scripts/support/processes.js";
import { Product } from "../../scripts/support/product.js";

/** A daemon with an empty home, in which it finds no Thunderbird but the one that a test puts there. */
export async function startEmptyDaemon(...flags) {
  const [product, port] = [new Product(), await freePort()];
  const env = { HOME: product.home, XDG_CONFIG_HOME: product.home };
  const daemon = product.start(["run", "-vv", "--api-port", String(port), ...flags], {
    env,
    timeoutMs: 600_000,
  });
  return { product, port, daemon, origin: `http://127.0.0.1:${port}` };
}

/** Checks the screen wide in the light theme and narrow in the dark one. SCREENSHOTS names a folder for pictures. */
export const checkScreen = (page) => async (name) => {
  for (const [viewport, colorScheme] of [
    [NARROW, "dark"],
    [WIDE, "light"],
  ]) {
    await page.setViewportSize(viewport);
    await page.emulateMedia({ colorScheme });
    expect(await accessibilityProblems(page), `${name}, ${colorScheme}`).toEqual([]);
    const folder = process.env.SCREENSHOTS;
    if (!folder) continue;
    mkdirSync(folder, { recursive: true });
    await page.screenshot({ path: join(folder, `${name}-${colorScheme}.png`), fullPage: true });
  }
};

export const goTo = (page, name) => page.getByRole("navigation").getByRole("link", { name }).click();

export const shows = (page, text) => page.getByText(text).first().waitFor();

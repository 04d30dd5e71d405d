// Remakes docs/images/dashboard.png from made-up mail: npm run build && npx tsx scripts/page-screenshot.ts

import { launchChromium, openSignedIn } from "./support/browser.js";
import { Desktop } from "./thunderbird/desktop.js";
import { fillMailbox } from "./thunderbird/showcase.js";

const PICTURE = "docs/images/dashboard.png";

const browser = await launchChromium();
try {
  // Only its mail server and daemon are started, and not its Thunderbird.
  const desktop = await Desktop.create();
  try {
    await fillMailbox(desktop);
    await desktop.startDaemon();
    const page = await openSignedIn(browser, desktop.product, { viewport: { width: 1120, height: 900 } });
    await page.getByRole("link", { name: "Start reviewing" }).waitFor();
    await page.locator("#moves li").first().waitFor();
    // A bare Linux has only a very wide font for its interface, unlike any desktop.
    await page.evaluate('document.documentElement.style.fontFamily = "Lato, Liberation Sans, sans-serif"');
    const chart = await page.locator("#chart").boundingBox();
    if (!chart) throw new Error("The overview shows no chart.");
    const clip = { x: 0, y: 0, width: 1120, height: chart.y + chart.height + 30 };
    await page.screenshot({ path: PICTURE, fullPage: true, clip });
    console.log(`Wrote ${PICTURE}`);
  } finally {
    await desktop.remove();
  }
} finally {
  await browser.close();
}

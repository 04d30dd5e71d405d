import axe from "axe-core";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";
import { mustRun, until } from "./processes.js";
import type { Product } from "./product.js";

export const WIDE = { width: 1280, height: 800 };
export const NARROW = { width: 360, height: 740 };

/** The system's Chromium, headless. It finds no name but localhost and those under `.test`, which are loopback. */
export async function launchChromium(): Promise<Browser> {
  const executablePath = (await mustRun("sh", ["-c", "command -v chromium"])).trim();
  const names = "MAP *.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost";
  return chromium.launch({ executablePath, args: ["--disable-quic", `--host-resolver-rules=${names}`] });
}

/** A one-time link to the page of the product's daemon, once that serves it. */
export async function signInLinkOf(product: Pick<Product, "json">): Promise<string> {
  return (await until("the page", () => product.json<{ url: string }>(["open"]), { everyMs: 300 })).url;
}

/** Opens the link in a browser profile of its own, and waits for the menu. */
export async function openLink(
  browser: Browser,
  url: string,
  options?: BrowserContextOptions,
): Promise<Page> {
  const context = await browser.newContext({ viewport: WIDE, ...options });
  context.setDefaultTimeout(60_000);
  const page = await context.newPage();
  await page.goto(url);
  await page.getByRole("navigation").getByRole("link").first().waitFor();
  return page;
}

export async function openSignedIn(
  browser: Browser,
  product: Product,
  options?: BrowserContextOptions,
): Promise<Page> {
  return openLink(browser, await signInLinkOf(product), options);
}

/** What axe finds wrong with the page as it is, and whether it scrolls sideways. */
export async function accessibilityProblems(page: Page): Promise<string[]> {
  await page.evaluate(`window.axe || (() => { ${axe.source} })(), null`);
  const { violations } = await page.evaluate<axe.AxeResults>('axe.run({ resultTypes: ["violations"] })');
  const isTooWide = await page.evaluate("document.documentElement.scrollWidth > innerWidth");
  return [
    ...violations.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target.join(" ")}`)),
    ...(isTooWide ? ["The page scrolls sideways."] : []),
  ];
}

import { readFile } from "node:fs/promises";

/** All that is served without a token, so no path in a request ever reaches the file system. */
const FILES = new Map([
  ["/", { name: "index.html", type: "text/html" }],
  ["/page.js", { name: "page.js", type: "text/javascript" }],
  ["/page.css", { name: "page.css", type: "text/css" }],
  ["/icons/spambroom.svg", { name: "spambroom.svg", type: "image/svg+xml" }],
]);

export async function pageFile(path: string): Promise<{ type: string; content: Buffer } | undefined> {
  const file = FILES.get(path);
  if (!file) return undefined;
  return { type: file.type, content: await readFile(new URL(`../../web/${file.name}`, import.meta.url)) };
}

// No image is built here. The commands that the Dockerfile and compose.yaml name run against the built product.
import { readFileSync } from "node:fs";
import { get } from "node:http";
import { afterEach, beforeEach, expect, it } from "vitest";
import { freePort, run, until } from "../../scripts/support/processes.js";
import { CLI, Product } from "../../scripts/support/product.js";
import { api } from "../../src/config/schema/api.js";

const dockerfile = readFileSync("Dockerfile", "utf8").replaceAll("\\\n", "");
const compose = readFileSync("compose.yaml", "utf8");
const usualPort = String(api.parse({}).port);

const argumentsOf = (instruction: string): string[] =>
  JSON.parse(new RegExp(`^${instruction} .*?(\\[.*\\])$`, "m").exec(dockerfile)![1]!) as string[];

let product: Product;
let port: number;

beforeEach(async () => {
  product = new Product();
  port = await freePort();
  await product.ok(["config", "set", "api.port", String(port)]);
});
afterEach(() => product.remove());

async function isHealthy(): Promise<boolean> {
  const [program, ...args] = argumentsOf("HEALTHCHECK").map((each) => each.replace(usualPort, String(port)));
  expect(program).toBe("node");
  return (await run(process.execPath, args)).code === 0;
}

const statusUnder = (host: string): Promise<number | undefined> =>
  new Promise((resolve, reject) => {
    get({ host: "127.0.0.1", port, path: "/v1/hello", headers: { host } }, (answer) =>
      resolve(answer.resume().statusCode),
    ).on("error", reject);
  });

it("names the built command and the usual port, which it publishes on loopback alone", () => {
  const [, target, name] = /ln -s \/opt\/spambroom\/(\S+) \/usr\/local\/bin\/(\S+)/.exec(dockerfile)!;
  expect(CLI.endsWith(`/${target}`)).toBe(true);
  expect(argumentsOf("ENTRYPOINT")).toEqual([name]);
  expect(argumentsOf("HEALTHCHECK").join(" ")).toContain(`127.0.0.1:${usualPort}/`);
  expect(compose.match(/- .*\d:\d+$/gm)).toEqual([`- 127.0.0.1:${usualPort}:${usualPort}`]);
});

it("is healthy while the image's command runs, and only then", async () => {
  const daemon = product.start(argumentsOf("CMD"));
  await until("the health check to pass", isHealthy);
  expect((await daemon.stop("SIGTERM")).code).toBe(0);
  expect(await isHealthy()).toBe(false);
});

it("answers and signs in under the proxy's name with the command of compose.yaml", async () => {
  const command = /command:\n([^]*?)\n {4}\w/.exec(compose)![1]!;
  const args = [...command.matchAll(/^ +- (.*)$/gm)].map(([, each = ""]) =>
    // Outside a container, 0.0.0.0 would open the port to the network.
    each.replace(/\$\{SPAMBROOM_HOST.*\}/, "spam.test").replace("0.0.0.0", "127.0.0.1"),
  );
  product.start(args);
  await until("the health check to pass", isHealthy);
  expect([await statusUnder("spam.test"), await statusUnder("other.test")]).toEqual([200, 403]);
  expect(await until("a link", () => product.ok(["open", "--print"]))).toMatch(/^https:\/\/spam\.test\//);
});

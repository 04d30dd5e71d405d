import { z } from "zod/v3";
import { port, section } from "./fields.js";

export const listenAddress = z.string().ip("must be an IP address, such as 0.0.0.0");

export const hostName = z
  .string()
  .toLowerCase()
  .refine(
    (host) => /^([a-z\d_.-]+|\[[\da-f:]+\])(:\d+)?$/.test(host) && URL.canParse(`https://${host}`),
    "must be a host name without https://, such as spam.example.org or spam.example.org:8443",
  );

export const api = section("The page, and the API that the add-on uses.", {
  enabled: z.boolean().default(true).describe("Serve them while the daemon runs."),
  port: port.default(41_783).describe("Their port."),
  listen: listenAddress
    .default("127.0.0.1")
    .describe("An address to listen on besides 127.0.0.1, for a TLS proxy. `0.0.0.0` means all."),
  hosts: z
    .array(hostName)
    .default([])
    .describe("The names under which a TLS proxy serves the page. Sign-in links use the first."),
});

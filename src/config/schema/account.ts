import { z } from "zod/v3";
import { address, aliases, line, port, section, senders } from "./fields.js";
import { classifier, strictness, thresholds } from "./filter.js";
import { mode } from "./sweep.js";

const issuerUrl = z
  .string()
  .regex(
    /^(https:\/\/[^\s/]+|http:\/\/(127\.0\.0\.1|localhost|\[::1\])(:\d+)?)(\/\S*)?$/,
    "must be an https address",
  );

export const account = z
  .object({
    host: line.describe("The IMAP server."),
    port: port.default(993).describe("Its port."),
    user: line.describe("The name to sign in with."),
    address: address.optional().describe("The account's mail address, where `user` is not it."),
    tls: z
      .enum(["implicit", "starttls", "none"])
      .default("implicit")
      .describe("How the connection is secured."),
    allowInsecure: z.boolean().default(false).describe("Permit `tls: none` to a server on another machine."),
    certificate: line
      .optional()
      .describe(
        "A file with the certificate of this server or its authority, trusted in place of all others.",
      ),
    provider: line
      .optional()
      .describe("The provider's preset, such as `gmail`, where `host` does not show it."),
    auth: z.enum(["password", "oauth"]).default("password").describe("How to sign in."),
    passwordCommand: line.optional().describe("A command that prints the password."),
    passwordEnv: line.optional().describe("An environment variable that holds the password."),
    oauth: section("Signing in with OAuth 2.", {
      clientId: line.optional().describe("The id of your own OAuth client."),
      tenant: line.optional().describe("For Microsoft: your directory's id, if the client is only for it."),
      tokenUrl: issuerUrl.optional().describe("The token endpoint, for an issuer without a preset."),
      deviceUrl: issuerUrl.optional().describe("Its device endpoint, to sign in by typing a code."),
      authorizationUrl: issuerUrl
        .optional()
        .describe("Its authorization endpoint, to sign in by a redirect."),
      scope: line.optional().describe("The scopes to ask it for, separated by spaces."),
    }),
    signedInAt: line
      .optional()
      .describe("Set by `account add` and `account login`, to make the daemon try again."),
    timeoutSeconds: z
      .number()
      .min(0.1)
      .max(3600)
      .default(60)
      .describe("How long the server may stay silent when it owes an answer."),
    idleSeconds: z
      .number()
      .min(0.1)
      .max(1740)
      .default(240)
      .describe("How often IDLE is renewed, which also shows that the server is still there."),
    folders: section("Folders, where those found automatically are wrong or too few.", {
      junk: line.optional().describe("The Junk folder."),
      sent: line.optional().describe("The Sent folder."),
      trash: line.optional().describe("The Trash folder."),
      watch: z.array(line).default([]).describe("Folders to sweep besides the Inbox."),
      ham: z.array(line).default([]).describe("More folders to learn good mail from."),
      spam: z.array(line).default([]).describe("More folders to learn spam from."),
      ignore: z
        .array(line)
        .default([])
        .describe("Folders not to read, with their subfolders. The Inbox and Junk are always read."),
    }),
    mode: mode.optional().describe("Replaces `mode` for this account."),
    classifier: classifier.optional().describe("Replaces `classifier` for this account."),
    strictness: strictness.optional().describe("Replaces `strictness` for this account."),
    thresholds: thresholds.optional().describe("Replaces `thresholds` for this account."),
    allow: senders.default([]).describe("Adds to `allow` for this account."),
    allowTo: aliases.default([]).describe("Adds to `allowTo` for this account."),
    block: senders.default([]).describe("Adds to `block` for this account."),
  })
  .strict();

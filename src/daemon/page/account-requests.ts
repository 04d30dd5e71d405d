// Strict, so that nothing but these fields can reach an account's settings: no password command, no issuer's address,
// no file of certificates, and no other host for an account that exists.

import { z } from "zod/v3";
import { line, port } from "../../config/schema/fields.js";

const MAX_SECRET_LENGTH = 16 * 1024;

const short = line.max(320);
const trimmed = z.string().trim().pipe(short);
const secret = z
  .string()
  .min(1)
  .max(MAX_SECRET_LENGTH)
  .regex(/^[^\0\r\n]*$/, "must be one line");
const strict = <Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, "strict"> =>
  z.object(shape).strict();

const [account, attempt] = [short, short];
const login = strict({
  host: z.string().max(320),
  port,
  tls: z.enum(["implicit", "starttls", "none"]),
  user: trimmed,
  address: short.optional(),
});
const client = strict({ clientId: trimmed, tenant: trimmed.optional(), clientSecret: secret.optional() });
const proof = z.union([strict({ password: secret }), strict({ oauth: z.union([client, strict({})]) })]);
const folders = strict({
  junk: line.optional(),
  sent: line.optional(),
  watch: z.array(line).optional(),
  ignore: z.array(line).optional(),
});
const createJunk = z.boolean().optional();

export const ACCOUNT_REQUESTS = {
  account: strict({ account }),
  attempt: strict({ attempt }),
  find: z.union([strict({ address: z.string().max(1000) }), strict({ login })]),
  signIn: z.union([strict({ login, proof }), strict({ account, proof })]),
  retry: strict({ attempt, trust: short.optional() }),
  paste: strict({ attempt, address: z.string().max(MAX_SECRET_LENGTH) }),
  save: strict({
    attempt,
    folders: folders.optional(),
    createJunk,
    mode: z.enum(["move", "flag", "watch"]).optional(),
  }),
  planFolders: z.union([
    strict({ account, folders: folders.optional() }),
    strict({ attempt, folders: folders.optional() }),
  ]),
  saveFolders: strict({ account, folders, createJunk }),
};

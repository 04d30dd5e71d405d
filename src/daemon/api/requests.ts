import { z } from "zod/v3";
import { type ClientRoute, parsed } from "./endpoint.js";
import type { RequestOf } from "./types.js";

const MAX_ROWS = 1000;
const MAX_DAYS = 366;
const MAX_SEARCH = 500;
const MAX_PASTED = 100_000;

const nothing = z.object({});
const account = z.string().min(1).max(200);
const label = z.enum(["ham", "spam"]);
const messageId = z.number().int().positive();
const correctionId = z.string().min(1).max(200);
const senderList = z.enum(["allow", "block"]);
const verdict = { label, madeAt: z.string().datetime({ offset: true }), move: z.boolean() };
const many = <Item extends z.ZodTypeAny>(item: Item) => z.array(item).min(1).max(MAX_ROWS);
const upTo = (most: number) => z.coerce.number().int().min(1).max(most).optional();
const listing = z.object({ account: account.optional(), limit: upTo(MAX_ROWS) });
// Zod's own pattern for base64 overflows the stack on megabytes.
const base64 = z.string().refine((text) => text !== "" && !/[^A-Za-z0-9+/=]/.test(text), "expected base64");
const rawMessage = z.object({ account: account.nullable(), raw: base64 });

/** Unknown fields are dropped, so that a newer client can talk to an older daemon. */
const REQUESTS: { [R in ClientRoute]: z.ZodType<RequestOf<R>, z.ZodTypeDef, unknown> } = {
  "POST /unpair": nothing,
  "GET /status": nothing,
  "POST /errors/clear": nothing,
  "POST /assess": rawMessage,
  "POST /corrections": rawMessage.extend({ id: correctionId, ...verdict }),
  "POST /corrections/batch": z.object({
    account: account.nullable(),
    ...verdict,
    // What is wrong with one message is that message's error, and stops no other.
    messages: many(z.object({ id: correctionId, raw: z.string() })),
  }),
  "POST /corrections/undo/batch": z.object({ account: account.nullable(), ids: many(correctionId) }),
  "POST /corrections/undo": z.object({ account: account.nullable(), id: correctionId }),
  "POST /senders": z.object({
    address: z.string().min(1).max(320),
    list: senderList.nullable(),
  }),
  "GET /senders": nothing,
  "POST /senders/add": z.object({
    text: z.string().max(MAX_PASTED),
    list: senderList,
    account: account.nullable(),
  }),
  "POST /senders/remove": z.object({
    entry: z.string().min(1).max(320),
    list: senderList,
    account: account.nullable(),
  }),
  "GET /messages": listing.extend({
    filter: z.enum(["all", "review", "moved", "left", "corrected"]).optional(),
    search: z.string().max(MAX_SEARCH).optional(),
    after: z
      .string()
      .regex(/^\d{1,15}\.\d{1,15}\..+$/, "expected an earlier answer's next")
      .optional(),
  }),
  "GET /messages/detail": z.object({ account, id: z.coerce.number().pipe(messageId) }),
  "POST /messages/verdicts": z.object({ account, ids: many(messageId), label }),
  "GET /questions/detail": z.object({ account, id: z.string().min(1).max(200) }),
  "GET /moves": listing,
  "POST /moves/bring-back": z.object({ account, id: messageId }),
  "GET /review": listing,
  "POST /review/verdict": z.object({ account, id: messageId, label }),
  "GET /questions": listing,
  "POST /questions/answers": z.object({
    account,
    answers: many(z.object({ id: z.string().min(1).max(200), label })),
    move: z.boolean().optional(),
  }),
  "GET /days": z.object({ account: account.optional(), days: upTo(MAX_DAYS) }),
  "POST /jobs": z.object({ account, kind: z.enum(["sweep", "retrain"]) }),
  "POST /settings": z.object({
    account,
    mode: z.enum(["move", "flag", "watch"]).optional(),
    strictness: z.enum(["careful", "normal", "eager"]).optional(),
  }),
};

export const ROUTES = Object.keys(REQUESTS) as ClientRoute[];

export function parseRequest<R extends ClientRoute>(route: R, input: unknown): RequestOf<R> {
  return parsed<RequestOf<R>>(REQUESTS[route], input);
}

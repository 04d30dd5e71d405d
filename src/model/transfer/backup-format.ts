import { z } from "zod/v3";
import { EVIDENCE } from "../../filter/evidence.js";
import type { Excerpt } from "../../message/excerpt.js";

export const BACKUP = { format: "spambroom-model", version: 1 };

/** Several times what this version writes, so that only a damaged or hostile file reaches them. */
export const LIMITS = { lineLength: 1_000_000, examples: 2_000_000, dumpBytes: 64 * 1024 * 1024 };

export const CLASSICS = ["tokens", "unigram"] as const;
export type Classic = (typeof CLASSICS)[number];

const text = z.string();
const count = z.number().int().min(0).safe();
const address = z.object({ name: text, address: text });

const excerpt = z
  .object({
    headers: z.array(z.tuple([text, text])),
    subject: text,
    from: address.nullable(),
    replyTo: address.nullable(),
    to: z.array(address),
    text,
    textSources: z.array(z.tuple([text, count])),
    hiddenText: text,
    comments: text,
    links: z.array(z.object({ url: text, text })),
    parts: z.array(z.object({ type: text, charset: text, encoding: text, filename: text })),
    markup: text,
  })
  .passthrough() satisfies z.ZodType<Excerpt>;

export const backupHead = z.object({ format: z.literal(BACKUP.format), version: count.min(1) });

/** Every line after the first. A dump is cut into pieces, so that no line is long. */
export const backupLine = z.discriminatedUnion("kind", [
  z.object({
    kind: z.literal("example"),
    fingerprint: text.min(1).max(200),
    label: z.enum(["ham", "spam"]),
    source: z.enum(["folder", "kept", "user", "file"]),
    receivedAt: z.number().finite(),
    evidence: z.enum(EVIDENCE).optional(),
    excerpt,
  }),
  z.object({ kind: z.literal("dump"), classifier: z.enum(CLASSICS), text }),
  z.object({ kind: z.literal("purge"), minCount: count.min(1) }),
  z.object({ kind: z.literal("end"), examples: count }),
]);

// Zod's third edition, which the package also ships, loads in a sixth of the time of its fourth,
// and every command reads the settings.
import { z } from "zod/v3";

type Section<Shape extends z.ZodRawShape> = z.ZodDefault<z.ZodObject<Shape, "strict">>;

/** A group of settings that may be left out whole, and in which an unknown key is a mistake. */
export function section<Shape extends z.ZodRawShape>(description: string, shape: Shape): Section<Shape> {
  return z
    .object(shape)
    .strict()
    .default({} as never)
    .describe(description);
}

export const port = z.number().int().min(1).max(65_535);

export const line = z.string().regex(/^\P{Cc}+$/u, "must be one line of text, and not empty");

export const address = z
  .string()
  .regex(/^[^\s\p{Cc}@<>,;"]+@[^\s\p{Cc}@<>,;"]+$/u, "must be a mail address, such as anna@example.org");

export const senders = z.array(
  z
    .string()
    .trim()
    .toLowerCase()
    .regex(
      /^(?:[^\s\p{Cc}@<>,;"*]+@)?[\p{L}\p{M}\p{N}_-]+(?:\.[\p{L}\p{M}\p{N}_-]+)*$/u,
      "must be an address, such as anna@example.org, or a domain, such as example.org",
    ),
);

export const aliases = z.array(address.toLowerCase());

import type { z } from "zod/v3";
import { ApiError } from "./error.js";
import type { RequestOf, ResponseOf, Route } from "./types.js";

/** The routes that need no token. */
export type OpenRoute = "GET /hello" | "POST /pair" | "POST /pair/request" | "POST /pair/poll";
export type ClientRoute = Exclude<Route, OpenRoute>;

export type Handlers = {
  [R in ClientRoute]: (request: RequestOf<R>, token: string) => ResponseOf<R> | Promise<ResponseOf<R>>;
};

/** Checks a request and answers it. */
export type Endpoint<Answer = unknown> = (input: unknown, token: string) => Answer | Promise<Answer>;

export type Endpoints<Routes> = {
  [R in keyof Routes]: Endpoint<Routes[R] extends { response: infer Answer } ? Answer : never>;
};

type Schema<Request> = z.ZodType<Request, z.ZodTypeDef, unknown>;

export function parsed<Request>(schema: Schema<Request>, input: unknown): Request {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const problems = result.error.issues.map(({ path, message }) => `${path.join(".") || "body"}: ${message}`);
  throw new ApiError("invalid", problems.join("; "));
}

export function endpoint<Request, Answer>(
  schema: Schema<Request>,
  handle: (request: Request, token: string) => Answer | Promise<Answer>,
): Endpoint<Answer> {
  return (input, token) => handle(parsed(schema, input), token);
}

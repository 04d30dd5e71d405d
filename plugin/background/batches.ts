import { MAX_BODY_BYTES } from "../../src/daemon/api/types.js";
import type { RequestOf, ResponseOf, Route } from "../../src/daemon/api/types.js";
import { ApiError } from "../../web/client.js";
import { call, isUnknownRoute } from "../shared/api.js";

/** Small enough for progress to show, and for a cancel to take effect soon. */
export const BATCH_MESSAGES = 50;
/** The rest of a request's body is for ids and field names. */
export const BATCH_BYTES = MAX_BODY_BYTES - 64 * 1024;

type Batch = "POST /corrections/batch";
type UndoBatch = "POST /corrections/undo/batch";

async function correctSingly({ messages, ...common }: RequestOf<Batch>): Promise<ResponseOf<Batch>> {
  const results = [];
  for (const { id, raw } of messages) {
    try {
      const { moved, pending } = await call("POST /corrections", { ...common, id, raw });
      results.push({ id, moved, pending, error: null });
    } catch (error) {
      if (!(error instanceof ApiError) || error.code !== "invalid") throw error;
      results.push({ id, moved: false, pending: false, error: error.message });
    }
  }
  return { results };
}

async function undoSingly({ account, ids }: RequestOf<UndoBatch>): Promise<ResponseOf<UndoBatch>> {
  const moved = [];
  for (const id of ids) if ((await call("POST /corrections/undo", { account, id })).moved) moved.push(id);
  return { moved };
}

/** Like `call`, but gives a daemon that knows no batches one message at a time. */
export async function callAnyVersion<R extends Route>(
  route: R,
  request: RequestOf<R>,
): Promise<ResponseOf<R>> {
  try {
    return await call(route, request);
  } catch (error) {
    if (!isUnknownRoute(error)) throw error;
    if (route === "POST /corrections/batch") return correctSingly(request as RequestOf<Batch>);
    if (route === "POST /corrections/undo/batch") return undoSingly(request as RequestOf<UndoBatch>);
    throw error;
  }
}

import { z } from "zod/v3";
import { log } from "../../log/log.js";
import { printable } from "../../printable.js";
import type { Access } from "../access.js";
import { type Endpoint, endpoint, type OpenRoute } from "./endpoint.js";
import { ApiError } from "./error.js";
import type { ResponseOf } from "./types.js";

const name = z.string().trim().min(1).max(100);
const secret = z.string().max(100);

type OpenEndpoints = { [R in OpenRoute]: Endpoint<ResponseOf<R>> } & {
  "POST /page/sign-in": Endpoint<{ token: string }>;
};

/** All that can be done without a token: finding the daemon, and getting one. */
export function openEndpoints(version: string, access: Access): OpenEndpoints {
  return {
    "GET /hello": () => ({ product: "spambroom", version }),
    "POST /pair": endpoint(z.object({ code: z.string().max(40), client: name }), ({ code, client }) => {
      const token = access.pairing.redeem(code, client);
      if (token) return { token };
      throw new ApiError(
        "bad-code",
        'The code is wrong or no longer valid. Get a new one under Devices on Spambroom\'s page, or run "spambroom pair".',
      );
    }),
    "POST /pair/request": endpoint(z.object({ client: name }), ({ client }) => access.requests.ask(client)),
    "POST /pair/poll": endpoint(z.object({ secret }), (request) => access.requests.poll(request.secret)),
    "POST /page/sign-in": endpoint(z.object({ key: secret, browser: name }), ({ key, browser }, earlier) => {
      const token = access.browsers.signIn(key, browser);
      if (!token)
        throw new ApiError("bad-code", "This link was used before, or is more than ten minutes old.");
      // A browser that was signed in already stays one entry in the list.
      const replaced = access.browsers.idOf(earlier);
      if (replaced === undefined) log.info(`"${printable(browser)}" signed in to the page.`);
      else access.browsers.signOut(replaced);
      return { token };
    }),
  };
}

import type { Access } from "../access.js";
import type { Endpoints } from "../api/endpoint.js";
import type { DaemonView } from "../api/handlers.js";
import { type Address, deviceEndpoints } from "./devices.js";
import type { PageRoutes } from "./types.js";

export type PageDaemon = DaemonView;

/** What only a signed-in browser may do. */
export function pageEndpoints(_daemon: PageDaemon, access: Access, address: Address): Endpoints<PageRoutes> {
  return deviceEndpoints(access, address);
}

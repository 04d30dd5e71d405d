import type { Access } from "../access.js";
import type { Endpoints } from "../api/endpoint.js";
import type { DaemonView } from "../api/handlers.js";
import { accountEndpoints } from "./accounts.js";
import { type Address, deviceEndpoints } from "./devices.js";
import { type Doctor, doctorEndpoints } from "./doctor.js";
import type { PageRoutes } from "./types.js";

export interface PageDaemon extends DaemonView {
  readonly doctor: Doctor;
}

/** What only a signed-in browser may do. */
export function pageEndpoints(daemon: PageDaemon, access: Access, address: Address): Endpoints<PageRoutes> {
  return {
    ...deviceEndpoints(access, address),
    ...accountEndpoints(daemon.workers),
    ...doctorEndpoints(daemon, daemon.doctor, access.pairing),
  };
}

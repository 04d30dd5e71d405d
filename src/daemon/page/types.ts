// The routes of the daemon's own page, typed once for both. Unlike the API's, they may change with any release.

type Nothing = Record<string, never>;

export interface Device {
  kind: "browser" | "add-on";
  id: number;
  name: string;
  /** ISO 8601, to the hour. */
  lastUsedAt: string;
  isThisOne: boolean;
}

export interface DeviceRoutes {
  /** `publicOrigin` is where other devices find the page, if they do. */
  "GET /page/devices": {
    request: Nothing;
    response: { devices: Device[]; addOnFile: string; publicOrigin: string | null };
  };
  "POST /page/devices/remove": { request: Pick<Device, "kind" | "id">; response: Nothing };
  /** A one-time link that signs in another browser. */
  "POST /page/devices/link": { request: Nothing; response: { url: string } };
  "POST /page/devices/code": { request: Nothing; response: { code: string } };
  "GET /page/devices/add-on": { request: Nothing; response: { base64: string } };
  "GET /page/pair-requests": {
    request: Nothing;
    response: { requests: { id: string; client: string; number: string }[] };
  };
  "POST /page/pair-requests/answer": { request: { id: string; allow: boolean }; response: Nothing };
}

export type PageRoutes = DeviceRoutes;

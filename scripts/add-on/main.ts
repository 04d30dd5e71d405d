// Builds only the add-on. This is what "npm run build" runs in the source archive.

import { buildAddOn } from "./build.js";

await buildAddOn();

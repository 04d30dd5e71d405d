// Writes the two files that a listing takes.

import { buildAddOn, XPI } from "./build.js";
import { SOURCE_ARCHIVE, writeSourceArchive } from "./source-archive.js";

await buildAddOn();
await writeSourceArchive();
console.log(`${XPI}\n${SOURCE_ARCHIVE}`);

import { createRequire } from "node:module";
import { dirname, join } from "node:path";

// A package can import itself by name, from its source and compiled alike.
const require = createRequire(import.meta.url);
const manifest = require("deviations/package.json");

export const PACKAGE_FOLDER = dirname(require.resolve("deviations/package.json"));
export const VERSION: string = manifest.version;
export const NODE_RANGE: string = manifest.engines.node;
export const PYTHON_ADAPTER = join(PACKAGE_FOLDER, "python", "adapter.py");

// The library imports this first, so that an unsupported Node is named before any other module runs on it.
import { nodeRefusal } from "./node-version.ts";

const refusal = nodeRefusal();
if (refusal) throw new Error(refusal);

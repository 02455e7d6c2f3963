#!/usr/bin/env node
// The rest is imported only on a supported Node, since an old one could not even parse it.
import { nodeRefusal } from "../common/node-version.ts";
import { STATUS } from "./status.ts";

const refusal = nodeRefusal();
if (refusal) {
  console.error(refusal);
  process.exitCode = STATUS.badInput;
} else {
  import("./program.ts");
}

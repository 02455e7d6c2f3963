import { join } from "node:path";
import { writeAtomically } from "../common/write-atomically.ts";
import type { Results } from "../results/format.ts";
import { packedResults } from "../results/packing.ts";
import { renderReport } from "./page.ts";

/** Writes results.json and index.html. A failure leaves the previous pair whole. */
export function writeReport(results: Results, folder: string): void {
  writeAtomically([
    [join(folder, "results.json"), `${JSON.stringify(packedResults(results), null, 1)}\n`],
    [join(folder, "index.html"), renderReport(results)],
  ]);
}

/** Writes index.html alone. */
export function writePage(results: Results, folder: string): void {
  writeAtomically([[join(folder, "index.html"), renderReport(results)]]);
}

import { join } from "node:path";
import type { Results } from "../analysis/results.ts";
import { writeAtomically } from "../runner/atomic.ts";
import { renderReport } from "./page.ts";

/** Writes results.json and index.html. A failure leaves the previous pair whole. */
export function writeReport(results: Results, folder: string): void {
  writeAtomically([
    [join(folder, "results.json"), `${JSON.stringify(results, null, 1)}\n`],
    [join(folder, "index.html"), renderReport(results)],
  ]);
}

/** Writes index.html alone. */
export function writePage(results: Results, folder: string): void {
  writeAtomically([[join(folder, "index.html"), renderReport(results)]]);
}

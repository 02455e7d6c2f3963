import { existsSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Command } from "commander";
import { InputError } from "../common/errors.ts";
import { printable } from "./text.ts";

export function register(program: Command): void {
  program
    .command("report")
    .description("draw the report again from its results, with no simulation")
    .argument("[results]", "a results.json", "reports/results.json")
    .option("--out <folder>", "where index.html goes, with a copy of the results (default: beside them)")
    .action(reportCommand);
}

async function reportCommand(file: string, { out = dirname(file) }: { out?: string }): Promise<void> {
  const { readResults } = await import("../report/read.ts");
  const { writePage, writeReport } = await import("../report/write.ts");
  const results = readResults(file);
  const page = join(out, "index.html");
  if (samePlace(page, file))
    throw new InputError(`${file}: The report would replace it. Give --out a folder.`);
  // A copy in the input's own folder would replace the input, or the results of another run.
  const atHome = samePlace(out, dirname(file)) || samePlace(join(out, "results.json"), file);
  (atHome ? writePage : writeReport)(results, out);
  console.log(printable(`Report: ${page}`));
}

function samePlace(path: string, existing: string): boolean {
  return existsSync(path) && realpathSync.native(path) === realpathSync.native(existing);
}

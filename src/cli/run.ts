import { join } from "node:path";
import type { Command } from "commander";
import { analyseFiles } from "./analysis.ts";
import { type AnalysisFlags, withAnalysisFlags } from "./flags.ts";
import { statusOfResults } from "./status.ts";
import { printable } from "./text.ts";
import { printVerdicts } from "./verdict-table.ts";

export function addRun(program: Command): void {
  withAnalysisFlags(program.command("run").description("analyse scenarios, and write a report"))
    .option("--out <folder>", "where index.html and results.json go", "reports")
    .action(async (paths: string[], flags: AnalysisFlags & { out: string }) => {
      const results = await analyseFiles(paths, flags);
      printVerdicts(results);
      process.exitCode = statusOfResults(results);
      // With nothing to show, the previous report is worth more than an empty one.
      if (results.scenarios.length === 0) return;
      const { writeReport } = await import("../report/write.ts");
      writeReport(results, flags.out);
      console.log(printable(`Report: ${join(flags.out, "index.html")}`));
    });
}

import { join } from "node:path";
import type { Command } from "commander";
import type { Checkpoint } from "../runner/checkpoint/checkpoint.ts";
import { analyseFiles } from "./analysis.ts";
import { type AnalysisFlags, runOptionsOf, withAnalysisFlags } from "./flags.ts";
import { statusOfResults } from "./status.ts";
import { printable } from "./text.ts";

export function register(program: Command): void {
  withAnalysisFlags(program.command("run").description("analyse scenarios, and write a report"))
    .option("--out <folder>", "where index.html and results.json go", "reports")
    .option("--resume", "go on from the checkpoint that an unfinished run left in that folder")
    .option("--json", "print the results as JSON, and nothing else")
    .action(runCommand);
}

async function runCommand(
  paths: string[],
  flags: AnalysisFlags & { out: string; resume?: boolean; json?: boolean },
) {
  const print = process.stdout.write.bind(process.stdout);
  // What a user's own code prints comes this way too.
  if (flags.json) process.stdout.write = process.stderr.write.bind(process.stderr);
  let checkpoint: Checkpoint | undefined;
  const results = await analyseFiles(paths, flags, async (scenarios, say) => {
    const { Checkpoint } = await import("../runner/checkpoint/checkpoint.ts");
    const { inputsOf } = await import("../runner/checkpoint/inputs.ts");
    checkpoint = await Checkpoint.open(inputsOf(scenarios, runOptionsOf(flags)), { ...flags, say });
    return checkpoint;
  });
  try {
    const { packedResults } = await import("../results/packing.ts");
    if (flags.json) print(`${JSON.stringify(packedResults(results), null, 2)}\n`);
    else (await import("./results-text.ts")).printResults(results);
    process.exitCode = statusOfResults(results);
    // With nothing to show, the previous report is worth more than an empty one.
    if (results.scenarios.length > 0) {
      const { writeReport } = await import("../report/write.ts");
      writeReport(results, flags.out);
      if (!flags.json) console.log(printable(`Report: ${join(flags.out, "index.html")}`));
    } else {
      console.error(printable(`No report was written. Any that is in ${flags.out} is from an earlier run.`));
    }
    // A failed scenario may pass with more time or memory, and then the rest need not be done again.
    if (!results.failures) checkpoint?.remove();
  } finally {
    const advice = checkpoint?.onDisk ? checkpoint.keep() : checkpoint?.remove();
    if (advice) console.error(printable(advice));
  }
}

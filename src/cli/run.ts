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

function loadWriters() {
  return Promise.all([
    import("../results/packing.ts"),
    import("./results-text.ts"),
    import("../report/write.ts"),
  ]);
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
    const [{ Checkpoint }, { inputsOf }] = await Promise.all([
      import("../runner/checkpoint/checkpoint.ts"),
      import("../runner/checkpoint/inputs.ts"),
    ]);
    // They load while the workers are busy. A failure is met again when they are needed.
    loadWriters().catch(() => {});
    checkpoint = await Checkpoint.open(inputsOf(scenarios, runOptionsOf(flags)), { ...flags, say });
    return checkpoint;
  });
  try {
    const [{ packedResults }, { printResults }, { writeReport }] = await loadWriters();
    if (flags.json) print(`${JSON.stringify(packedResults(results), null, 2)}\n`);
    else printResults(results);
    process.exitCode = statusOfResults(results);
    // With nothing to show, the previous report is worth more than an empty one.
    if (results.scenarios.length > 0) {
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

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { Command } from "commander";
import { InputError } from "../common/errors.ts";
import { writeAtomically } from "../common/write-atomically.ts";
import { analyseFiles } from "./analysis.ts";
import { type AnalysisFlags, checkPaths, withAnalysisFlags } from "./flags.ts";
import { STATUS } from "./status.ts";
import { oneLine, printable, wrapped } from "./text.ts";

interface CheckFlags extends AnalysisFlags {
  baseline: string;
  update?: boolean;
  junit?: string;
  markdown?: string;
}

export function register(program: Command): void {
  withAnalysisFlags(program.command("check").description("compare a run with a baseline, and say what moved"))
    .option("--baseline <file>", "the verdicts and regrets to compare with", "reports/baseline.json")
    .option("--update", "accept this run into the baseline")
    .option("--junit <file>", "write the comparison as JUnit XML")
    .option("--markdown <file>", "write a summary as Markdown")
    .action(checkCommand);
}

async function checkCommand(paths: string[], flags: CheckFlags): Promise<void> {
  checkPaths(paths);
  const { baseline: file, update, junit, markdown } = flags;
  const { baselineText, readBaselineFile } = await import("../regression/baseline-file.ts");
  const { compare, countWith, headline, noteworthy } = await import("../regression/compare.ts");
  const { junitOf } = await import("../regression/junit.ts");
  const { markdownOf } = await import("../regression/markdown.ts");
  const { Scope } = await import("../regression/scope.ts");
  const targets = [file, junit, markdown].flatMap((path) => (path === undefined ? [] : [resolve(path)]));
  if (new Set(targets).size < targets.length)
    throw new InputError("--baseline, --junit and --markdown must name different files.");
  if (!existsSync(file) && !update)
    throw new InputError(`There is no baseline at ${file}. Write one with --update, and commit it.`);
  const baseline = existsSync(file) ? readBaselineFile(file) : [];
  const scope = new Scope(paths, file);
  scope.refuseNamesakes(baseline);

  const results = await analyseFiles(paths, flags);
  const { comparisons, updated } = compare(baseline, results, scope);
  for (const { scenario, subject, status, text } of noteworthy(comparisons)) {
    const heading = oneLine(subject === "scenario" ? scenario : `${scenario}: ${subject}`);
    if (status === "failed") console.error(printable(`${heading}: ${text}`));
    else console.log([heading, ...wrapped(text, "  ")].join("\n"));
  }
  console.log(headline(comparisons));

  const accepted = update && !results.failures;
  const files: [path: string, content: string][] = [];
  if (junit !== undefined) files.push([junit, junitOf(comparisons)]);
  if (markdown !== undefined) files.push([markdown, markdownOf(comparisons)]);
  if (accepted) files.push([file, baselineText(updated)]);
  writeAtomically(files);
  if (accepted) {
    console.log(printable(`Baseline written: ${file}`));
  } else if (results.failures) {
    if (update) console.error("The baseline is left as it was, since a scenario failed to run.");
    process.exitCode = STATUS.fault;
  } else if (countWith(comparisons, "changed") > 0) {
    console.log("If that is intended, accept it with --update.");
    process.exitCode = STATUS.unmet;
  }
}

import { resolve } from "node:path";
import type { Command } from "commander";
import { CLAIMS, definitionOf, inClaimOrder } from "../claims/index.ts";
import { InputError } from "../common/errors.ts";
import { didYouMean } from "../common/spelling.ts";
import { listOf } from "../common/wording.ts";
import { summarise } from "../engine/simulation/property.ts";
import type { Claim } from "../play/mechanism.ts";
import type { Results, ScenarioResult } from "../results/format.ts";
import type { Scenario } from "../results/scenario.ts";
import { asBaseline, asClasses } from "../results/solution.ts";
import type { Witness } from "../results/witness.ts";
import { namesCode } from "../runner/plug-ins/load.ts";
import { Pool } from "../runner/pool/pool.ts";
import { assign } from "../runner/run.ts";
import { claimOption } from "./flags.ts";
import { STATUS } from "./status.ts";
import { oneLine } from "./text.ts";

interface ReplayFlags {
  scenario?: string;
  claim?: Claim;
  full?: boolean;
  code?: string;
  out?: string;
}

export function register(program: Command): void {
  program
    .command("replay")
    .description("play a witness again, step by step")
    .argument("[results]", "a results.json", "reports/results.json")
    .option("--scenario <name>", "default: the first with a surprising violation, or else with any")
    .addOption(claimOption("chosen likewise; it may be the path of your own", CLAIMS))
    .option("--full", "use the scenario's own market, and not the shrunk one")
    .option("--code <folder>", "the scenario's folder, to allow running the plug-ins that the results name")
    .option("--out <file>", "write the witness as a scenario that fails the same way")
    .action(replayCommand);
}

async function replayCommand(file: string, flags: ReplayFlags): Promise<void> {
  const [{ readResults }, { checkVacant, writeWitness }, { printWitness }] = await Promise.all([
    import("../report/read.ts"),
    import("./witness-file.ts"),
    import("./witness-text.ts"),
  ]);
  if (flags.out) checkVacant(flags.out);
  const { result, claim, summary, witness } = chosen(readResults(file), flags);
  const shown = (!flags.full && witness.small) || { market: result.scenario.market, summary, witness };
  const solved = result.solution && {
    solve: undefined,
    baseline: asBaseline(asClasses(result.solution, result.scenario.market)),
  };
  const scenario = { ...result.scenario, ...solved, market: shown.market };
  const folder = resolve(flags.code ?? ".");

  console.log(
    oneLine(`${result.name}: ${claim}${shown.witness === witness ? "" : ", in the shrunk market"}`),
  );
  if (namesCode(scenario) && flags.code === undefined) {
    if (flags.out)
      throw new InputError(
        "This scenario names code. Give its folder with --code, so that the new one can find it.",
      );
    console.log("Shown as recorded. To run the scenario's code again, give its folder with --code.\n");
    printWitness(shown.summary, shown.witness, shown.market);
    return;
  }
  const replayed = await playedAgain(scenario, folder, shown.witness);
  if (!replayed) {
    console.log("This witness no longer shows a violation.");
    process.exitCode = STATUS.unmet;
    return;
  }
  const finding = replayed.evidence
    ? summarise(definitionOf(replayed.evidence.claim), replayed, shown.market)
    : shown.summary;
  console.log();
  printWitness(finding, replayed, shown.market);
  if (flags.out) writeWitness(scenario, claim, finding, folder, flags.out);
}

async function playedAgain(
  scenario: Scenario,
  folder: string,
  witness: Witness,
): Promise<Witness | undefined> {
  const { evidence } = witness;
  if (!evidence) return witness;
  const { executorFor } = await import("../runner/run.ts");
  const pool = new Pool({ workers: 1 });
  return executorFor(pool, assign(scenario, folder))
    .run({ stage: "replay", input: { evidence } })
    .finally(() => pool.close());
}

function chosen({ scenarios }: Results, flags: ReplayFlags) {
  const names = scenarios.map(({ name }) => name);
  if (flags.scenario !== undefined && !names.includes(flags.scenario)) {
    const hint = didYouMean(flags.scenario, names) || ` They have ${listOf(names)}.`;
    throw new InputError(`The results have no scenario "${flags.scenario}".${hint}`);
  }
  const violations = scenarios
    .filter(({ name }) => name === (flags.scenario ?? name))
    .flatMap(violationsOf)
    .filter(({ claim }) => claim === (flags.claim ?? claim));
  const pick = violations.find(({ met }) => met === false) ?? violations[0];
  if (pick) return pick;
  throw new InputError(
    `There is nothing to replay: ${flags.claim ?? "no claim"} is ${flags.claim ? "not " : ""}violated in ${flags.scenario ?? "these results"}.`,
  );
}

function violationsOf(result: ScenarioResult) {
  return inClaimOrder(Object.keys(result.claims)).flatMap((claim) => {
    const { witness, summary = "", met } = result.claims[claim] ?? {};
    return witness ? [{ result, claim, witness, summary, met }] : [];
  });
}

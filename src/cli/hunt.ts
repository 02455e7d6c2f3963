import { join, relative } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { CLAIMS, definitionOf } from "../claims/index.ts";
import { isFault, isInputError } from "../common/errors.ts";
import { parsedOrNothing } from "../common/json.ts";
import { didYouMean } from "../common/spelling.ts";
import { countOf, formatNumber } from "../common/wording.ts";
import { DEFAULT_CLASS, type Range } from "../engine/counterexamples/generate.ts";
import { KIND_NAMES, type ValuationKind } from "../market/valuations/index.ts";
import type { Choice } from "../results/scenario.ts";
import { namesCommand } from "../runner/plug-ins/load.ts";
import { Pool, type PoolOptions } from "../runner/pool/pool.ts";
import { claimOption, wholeNumber, withPoolFlags, withSeedFlag } from "./flags.ts";
import type { SubjectFlags } from "./hunt-subject.ts";
import { HUNT_SAMPLE, huntPace } from "./pace.ts";
import { STATUS } from "./status.ts";
import { wrapped } from "./text.ts";

interface HuntFlags extends SubjectFlags, PoolOptions {
  seed: string;
  markets: number;
  out?: string;
}

const LARGEST = 12;
const USUAL_OUT = "counterexample.yaml";

export function register(program: Command): void {
  const size = (name: "buyers" | "sellers" | "items" | "types", meaning: string) =>
    new Option(
      `--${name} <n|least-most>`,
      `${meaning} (default: ${DEFAULT_CLASS[name].join("-")})`,
    ).argParser(range);
  const command = program
    .command("hunt")
    .description("generate markets until a claim breaks, and write the smallest as a scenario")
    .argument(
      "<mechanism>",
      "a built-in mechanism, your own file, or a scenario whose mechanism, settings and kind of market are the defaults",
    )
    .addOption(
      claimOption(
        "the claim to break: its name, or your own file (default: dsic)",
        CLAIMS.filter((claim) => definitionOf(claim).needs !== "baseline"),
      ),
    )
    .option("--options <json>", "the mechanism's options", mapping)
    .option("--tolerance <amount>", "no breach up to this amount of money counts")
    .option("--reports <json>", "the legal reports, as in a scenario", mapping)
    .addOption(
      new Option("--kind <kind>", `the kind of market (default: ${DEFAULT_CLASS.kind})`).choices([
        "two-sided",
        "one-sided",
        "exchange",
      ]),
    )
    .addOption(size("buyers", "buyers, or traders in an exchange"))
    .addOption(size("sellers", "sellers"))
    .addOption(size("items", "items"))
    .addOption(size("types", "types in each prior"))
    .addOption(
      new Option(
        "--valuations <kinds>",
        `the buyers' kinds, from ${KIND_NAMES} (default: all that suit, but xor)`,
      ).argParser(kinds),
    )
    .addOption(
      new Option(
        "--units <n|least-most>",
        "goods come in units, an owner having this many of each",
      ).argParser(range),
    )
    .option("--budgets", "some buyers have budgets")
    .option("--unit-supply", "each seller has one item")
    .option("--markets <n>", "the most markets to generate", wholeNumber(1e9), 4000)
    .option(
      "--out <file>",
      `where the scenario goes; an existing file is never replaced (default: ${USUAL_OUT})`,
    );
  withPoolFlags(withSeedFlag(command)).action(huntCommand);
}

async function huntCommand(name: string, flags: HuntFlags): Promise<void> {
  const { seed, markets } = flags;
  const { scenario, folder, claim, family } = (await import("./hunt-subject.ts")).subjectOf(name, flags);
  // A command runs from its scenario's folder.
  const { out = namesCommand(scenario) ? relative("", join(folder, USUAL_OUT)) : USUAL_OUT } = flags;
  const [{ hunt, SHARD }, { assign, executorFor }, { checkVacant, writeWitness }, { printWitness }] =
    await Promise.all([
      import("../analysis/hunt.ts"),
      import("../runner/run.ts"),
      import("./witness-file.ts"),
      import("./witness-text.ts"),
    ]);
  checkVacant(out);
  const pool = new Pool(flags);
  let begun = pool.width * SHARD;
  const executor = executorFor(pool, assign(scenario, folder), (key) => {
    if (key === "tasksDone") begun += SHARD;
  });
  const judging = setTimeout(() => {
    const pace = huntPace(begun, markets);
    if (pace) console.error(pace);
  }, HUNT_SAMPLE * 1000);
  const { checked, sampled, searched, skipped, found } = await hunt(
    { claim, family, seed, markets },
    executor,
  )
    .catch((error) => {
      // Most often the mechanism was written for another class of markets.
      if (isFault(error) || (isInputError(error) && !error.path)) {
        error.message += `
The markets generated were ${family.kind}. --kind, --items, --units, --valuations and --unit-supply choose others.`;
      }
      throw error;
    })
    .finally(() => {
      clearTimeout(judging);
      return pool.close();
    });

  if (!found) {
    const sentences = [
      `No violation of ${claim} found in ${countOf(checked, "market")}.`,
      definitionOf(claim).scope?.(scenario.market) ?? "This covers truthful play only.",
      scenario.tolerance && `No breach up to ${formatNumber(scenario.tolerance)} counts.`,
      searched > 0 && `In ${searched} of them only some plays of her rivals were tried.`,
      sampled > 0 && `In ${sampled} of them the coins were sampled, so a small gain could be missed.`,
      skipped,
      "That is no proof.",
    ];
    const text = sentences.filter(Boolean).join(" ");
    console.log(wrapped(text, "").join("\n"));
    return;
  }
  console.log(`${claim} is violated. The simplest counterexample from ${countOf(checked, "market")}:\n`);
  printWitness(found.summary, found.witness, found.market);
  writeWitness({ ...scenario, market: found.market }, claim, found.summary, folder, out);
  process.exitCode = STATUS.unmet;
}

function range(text: string): Range {
  const [least, most = least, ...rest] = text.split("-").map(wholeNumber(LARGEST));
  if (least <= most && rest.length === 0) return [least, most];
  throw new InvalidArgumentError("Write a number such as 2, or a range such as 1-3.");
}

function kinds(text: string): ValuationKind[] {
  return text.split(",").map((word) => {
    const kind = KIND_NAMES.find((known) => known.toLowerCase() === word.trim().toLowerCase());
    if (kind) return kind;
    throw new InvalidArgumentError(
      `"${word}" is not one of ${KIND_NAMES.join(", ")}.${didYouMean(word, KIND_NAMES)}`,
    );
  });
}

function mapping(text: string): Choice["options"] {
  const options = parsedOrNothing(text);
  if (options?.constructor === Object) return options as Choice["options"];
  throw new InvalidArgumentError(`Write a JSON object, such as '{"k": 0.3}'.`);
}

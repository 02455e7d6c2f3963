import { type Command, InvalidArgumentError, Option } from "commander";
import { CLAIMS, definitionOf } from "../claims/index.ts";
import { InputError, isFault, isInputError } from "../common/errors.ts";
import { parsedOrNothing } from "../common/json.ts";
import { didYouMean } from "../common/spelling.ts";
import { countOf, formatNumber } from "../common/wording.ts";
import { DEFAULT_CLASS, type MarketClass, type Range } from "../engine/counterexamples/generate.ts";
import { KIND_NAMES, kindOf, kindsFor, type ValuationKind } from "../market/valuations/index.ts";
import type { Claim } from "../play/mechanism.ts";
import type { Choice } from "../results/scenario.ts";
import { Pool, type PoolOptions } from "../runner/pool/pool.ts";
import { claimAmong, wholeNumber, withPoolFlags, withSeedFlag } from "./flags.ts";
import { STATUS } from "./status.ts";
import { wrapped } from "./text.ts";

interface HuntFlags extends Omit<MarketClass, "valuations">, PoolOptions {
  valuations?: ValuationKind[];
  claim: Claim;
  options: Choice["options"];
  tolerance?: string;
  reports?: Choice["options"];
  seed: string;
  markets: number;
  out: string;
}

const LARGEST = 12;
const USUAL_UNITS: Range = [1, 3];
/** Each unit is a number to search, so there are fewer goods than there would be items. */
const USUAL_GOODS: Range = [1, 2];

export function register(program: Command): void {
  const size = (name: "buyers" | "sellers" | "items" | "types", meaning: string) =>
    new Option(`--${name} <n|least-most>`, meaning)
      .argParser(range)
      .default(DEFAULT_CLASS[name], DEFAULT_CLASS[name].join("-"));
  const command = program
    .command("hunt")
    .description("generate markets until a claim breaks, and write the smallest as a scenario")
    .argument("<mechanism>", "a built-in mechanism, or your own file")
    .addOption(
      new Option("--claim <claim>", "the claim to break: its name, or your own file")
        .argParser(claimAmong(CLAIMS.filter((claim) => definitionOf(claim).needs !== "baseline")))
        .default("dsic"),
    )
    .option("--options <json>", "the mechanism's options", mapping, {})
    .option("--tolerance <amount>", "no breach up to this amount of money counts")
    .option("--reports <json>", "the legal reports, as in a scenario", mapping)
    .addOption(
      new Option("--kind <kind>", "the kind of market")
        .choices(["two-sided", "one-sided", "exchange"])
        .default(DEFAULT_CLASS.kind),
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
    .option("--unit-supply", "each seller has one item", false)
    .option("--markets <n>", "the most markets to generate", wholeNumber(1e9), 4000)
    .option(
      "--out <file>",
      "where the scenario goes; an existing file is never replaced",
      "counterexample.yaml",
    );
  withPoolFlags(withSeedFlag(command)).action(huntCommand);
}

async function huntCommand(name: string, flags: HuntFlags): Promise<void> {
  const { claim, seed, markets, kind } = flags;
  const [{ hunt }, { assign }, { executorFor }, { checkVacant, writeWitness }, { printWitness }] =
    await Promise.all([
      import("../analysis/hunt.ts"),
      import("../runner/job.ts"),
      import("../runner/run.ts"),
      import("./witness-file.ts"),
      import("./witness-text.ts"),
    ]);
  checkVacant(flags.out);
  const mechanism = { name, options: flags.options };
  const scenario = {
    name: "hunt",
    description: "",
    mechanism,
    market: { kind, items: [], agents: [] },
    check: [claim],
    expect: {},
    ...(await import("../scenario/rules.ts")).rulesOfFlags(flags),
  };
  const family = familyOf(flags, scenario.reports?.kinds);
  const pool = new Pool(flags);
  const executor = executorFor(pool, assign(scenario, process.cwd()));
  const { checked, sampled, searched, skipped, found } = await hunt(
    { claim, family, seed, markets },
    executor,
  )
    .catch((error) => {
      // Most often the mechanism was written for another class of markets.
      if (isFault(error) || (isInputError(error) && !error.path)) {
        error.message += `
The markets generated were ${kind}. --kind, --items, --units, --valuations and --unit-supply choose others.`;
      }
      throw error;
    })
    .finally(() => pool.close());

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
  writeWitness({ ...scenario, market: found.market }, claim, found.summary, process.cwd(), flags.out);
  process.exitCode = STATUS.unmet;
}

function familyOf(flags: HuntFlags, legal: readonly ValuationKind[] | undefined): MarketClass {
  const { kind, buyers, sellers, types, unitSupply, budgets } = flags;
  const perUnit = (flags.valuations ?? legal)?.some((name) => kindOf({ kind: name }).perUnit);
  const units = flags.units ?? (perUnit ? USUAL_UNITS : undefined);
  const suitable = kindsFor({ supply: units });
  const { valuations = legal?.slice() ?? (units ? suitable : DEFAULT_CLASS.valuations) } = flags;
  const foreign = valuations.find((name) => !suitable.includes(name));
  if (foreign)
    throw new InputError(
      `A market with units cannot have ${foreign} valuations. Choose from ${suitable.join(", ")}.`,
    );
  const items = units && flags.items === DEFAULT_CLASS.items ? USUAL_GOODS : flags.items;
  return { kind, buyers, sellers, items, types, valuations, unitSupply, units, budgets };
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

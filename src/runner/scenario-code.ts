// From the names in a scenario to code, with its options checked.
import type { core, ZodType } from "zod";
import * as z from "zod";
import { builtInStrategies, defaultStrategies } from "../../strategies/index.ts";
import { DEFINITIONS } from "../claims/index.ts";
import { isOwnClaim } from "../common/claim-file.ts";
import { InputError, type InputPath } from "../common/errors.ts";
import { parseOptions } from "../common/options.ts";
import { didYouMean } from "../common/spelling.ts";
import { listOf } from "../common/wording.ts";
import type { ConfiguredStrategy, ScenarioCode } from "../engine/simulation/prepared-mechanism.ts";
import { builtInMechanisms } from "../mechanisms/index.ts";
import type { AnyMechanism } from "../play/mechanism.ts";
import type { OutcomeTest } from "../play/outcome.ts";
import { QUERY_BITS } from "../play/query.ts";
import type { AnyStrategy } from "../play/strategy.ts";
import { type Choice, type Scenario, SEARCH } from "../results/scenario.ts";
import { commandMechanism } from "./command/mechanism.ts";
import { pythonMechanism } from "./command/python.ts";
import { deepCopy } from "./plug-ins/boundary/copies.ts";
import { isolatedMechanism } from "./plug-ins/boundary/mechanism.ts";
import { isolatedStrategy } from "./plug-ins/boundary/strategy.ts";
import { propertyOf } from "./plug-ins/claim.ts";
import { isPlugIn, isPython, loadPlugIn } from "./plug-ins/load.ts";
import { watchedMechanism, watchedStrategy } from "./plug-ins/watched.ts";

interface Named {
  name: string;
  options?: ZodType;
}

interface Catalogue<Part> {
  noun: string;
  builtIn: readonly Part[];
  /** Names that are right too, though no part has them. */
  others: string[];
  /** The function that a user's file must export. */
  needs: string;
  /** The rest of what it exports. Plain JavaScript has no compiler to check this. */
  shape: ZodType;
  wrapped(part: Part, file: string): Part;
}

const hook = z.custom((value) => typeof value === "function", "expected a function").optional();
const common = z.object({
  name: z.string().optional(),
  options: z
    .custom((value) => typeof Object(value).safeParse === "function", "expected a zod schema")
    .optional(),
});

export const MECHANISMS: Catalogue<AnyMechanism> = {
  noun: "mechanism",
  builtIn: [...builtInMechanisms, commandMechanism],
  others: [],
  needs: "run",
  shape: common.extend({
    claims: z.union([z.array(z.string()), hook], "expected a list of claims, or a function").optional(),
    prepare: hook,
    ratio: hook,
    post: hook,
  }),
  wrapped: (mechanism, file) => watchedMechanism(isolatedMechanism(mechanism), file),
};
export const STRATEGIES: Catalogue<AnyStrategy> = {
  noun: "strategy",
  builtIn: builtInStrategies,
  others: [SEARCH],
  needs: "deviations",
  shape: common.extend({ queries: z.array(z.enum(Object.keys(QUERY_BITS))).optional() }),
  wrapped: (strategy, file) => watchedStrategy(isolatedStrategy(strategy), file),
};

export async function resolveCode(scenario: Scenario, folder: string): Promise<ScenarioCode> {
  const strategyAt = async (choice: Choice, path: InputPath): Promise<ConfiguredStrategy> => {
    const strategy = await find(STRATEGIES, choice, folder, path);
    return { strategy, options: checkedOptions(strategy, choice.options, path) };
  };
  const mechanism = isPython(scenario.mechanism)
    ? pythonMechanism(scenario.mechanism.name, folder)
    : await find(MECHANISMS, scenario.mechanism, folder, ["mechanism"]);
  const options = checkedOptions(mechanism, scenario.mechanism.options, ["mechanism"]);
  const listed =
    scenario.strategies ??
    [...defaultStrategies, { name: SEARCH }].map(({ name }) => ({ name, options: {} }));
  const code: ScenarioCode = {
    mechanism,
    options,
    strategies: [],
    search: false,
    baseline: [],
    claims: DEFINITIONS,
    tolerance: scenario.tolerance,
    reports: scenario.reports,
  };
  for (const [position, claim] of scenario.check?.entries() ?? []) {
    if (!isOwnClaim(claim)) continue;
    const test = await loadPlugIn(claim, folder, undefined, ["check", position]);
    code.claims = { ...code.claims, [claim]: propertyOf(test as OutcomeTest, claim) };
  }
  for (const [position, choice] of listed.entries()) {
    const path = ["strategies", position];
    if (choice.name !== SEARCH) code.strategies.push(await strategyAt(choice, path));
    else if (Object.keys(choice.options).length > 0)
      throw new InputError("The search takes no options.", path);
    else code.search = true;
  }
  for (const [position, { agents, strategy }] of (scenario.baseline ?? []).entries()) {
    code.baseline.push({ agents, ...(await strategyAt(strategy, ["baseline", position])) });
  }
  return code;
}

async function find<Part extends Named>(
  catalogue: Catalogue<Part>,
  choice: Choice,
  folder: string,
  path: InputPath,
): Promise<Part> {
  const { noun, builtIn, others, needs, shape, wrapped } = catalogue;
  const { name } = choice;
  if (isPlugIn(choice)) {
    const part = await loadPlugIn(name, folder, needs, path);
    const issue = shape.safeParse(part).error?.issues[0];
    if (issue)
      throw new InputError(`\`${String(issue.path[0])}\` in ${name} is wrong: ${issue.message}.`, path);
    return wrapped(part as Part, name);
  }
  const part = builtIn.find((known) => known.name === name.toLowerCase());
  if (part) return part;
  const names = [...builtIn.map((known) => known.name), ...others];
  const hint = didYouMean(name, names) || ` The built-in ones are ${listOf(names, names.length)}.`;
  throw new InputError(`There is no ${noun} "${name}".${hint}`, path);
}

function checkedOptions(
  { name, options: schema }: Named,
  options: Choice["options"],
  path: InputPath,
): unknown {
  if (!schema) return options;
  const parsed = parseOptions(schema, deepCopy(options));
  if ("data" in parsed) return parsed.data;
  const { issue } = parsed;
  const steps = issue.path.filter((step) => typeof step !== "symbol");
  if (issue.code === "unrecognized_keys") {
    const [key] = issue.keys;
    const known = steps.length === 0 && "shape" in schema ? Object.keys(schema.shape as core.$ZodShape) : [];
    const hint = didYouMean(key, known) || (known.length > 0 ? ` Its options are ${listOf(known)}.` : "");
    throw new InputError(`${name} has no option "${key}".${hint}`, [...path, ...steps, key]);
  }
  throw new InputError(`The option ${steps.join(".")} of ${name} is wrong. ${issue.message}.`, [
    ...path,
    ...steps,
  ]);
}

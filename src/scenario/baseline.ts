// The key `baseline`: strategies by agent, a request to solve for them, or a solution that was saved.

import * as z from "zod";
import { InputError } from "../common/errors.ts";
import { parsedOrNothing } from "../common/json.ts";
import { didYouMean } from "../common/spelling.ts";
import { listOf } from "../common/wording.ts";
import type { MarketSpec } from "../market/spec.ts";
import type { Scenario } from "../results/scenario.ts";
import { asBaseline, asClasses, bidFunctions } from "../results/solution.ts";
import { readChoice } from "./choices.ts";
import { isMapping, type Mapping } from "./data.ts";
import type { DataFiles } from "./data-files.ts";
import { fileError } from "./files.ts";
import { withoutComments } from "./json.ts";
import { fold, Names, quote } from "./names.ts";
import type { ChoiceFields } from "./schema.ts";

export function readBaseline(
  written: string | Map<string, ChoiceFields>,
  market: MarketSpec,
  files: DataFiles,
  name: string,
): Pick<Scenario, "baseline" | "solve"> {
  if (typeof written !== "string") return { baseline: readStrategies(written, market, files.folder) };
  if (fold(written) === "solve") {
    if (market.agents.every(({ strategic }) => strategic === false))
      throw new InputError("There is no strategic agent to solve for.", ["baseline"]);
    return { baseline: [], solve: true };
  }
  if (!/\.json$/i.test(written))
    throw new InputError(
      `"baseline" must be solve, the path of a results.json, or a mapping from agents to strategies, not ${quote(written)}.${didYouMean(written, ["solve"])}`,
      ["baseline"],
    );
  return { baseline: files.read(written, ["baseline"], (text) => readSolution(text, written, market, name)) };
}

const saved = z.object({
  scenarios: z.array(z.object({ name: z.string(), solution: z.custom<Mapping>(isMapping).optional() })),
});

/** The file's only solution, or else that of the scenario with this name. */
function readSolution(text: string, file: string, market: MarketSpec, name: string): Scenario["baseline"] {
  const refuse = (cause: string) => fileError(file, undefined, cause);
  const results = saved.safeParse(parsedOrNothing(text) ?? parsedOrNothing(withoutComments(text))).data;
  if (!results) throw refuse("It is cut short, or is not a results.json that `deviations run` wrote.");
  const solved = results.scenarios.filter(({ solution }) => solution);
  if (solved.length === 0) throw refuse("It has no solution. Run a scenario with `baseline: solve`.");
  const { solution = {} } =
    (solved.length === 1 ? solved[0] : solved.find((other) => other.name === name)) ?? {};
  if (Object.keys(solution).length === 0)
    throw refuse(
      `It has several solutions. Give this scenario the name of one: ${listOf(solved.map((other) => quote(other.name)))}.`,
    );
  if (!bidFunctions.safeParse(solution).success)
    throw refuse(
      "Its solution was altered: each agent needs a list of [value, bid] pairs that ascend in value.",
    );
  const ids = market.agents.filter(({ strategic }) => strategic !== false).map(({ id }) => id);
  const [missing, extra] = [
    ids.find((id) => !Object.hasOwn(solution, id)),
    Object.keys(solution).find((id) => !ids.includes(id)),
  ];
  if (missing !== undefined) throw refuse(`Its solution has no bids for ${quote(missing)}.`);
  if (extra !== undefined)
    throw refuse(`Its solution has bids for ${quote(extra)}, who is no strategic agent of this market.`);
  return asBaseline(asClasses(solution as z.infer<typeof bidFunctions>, market));
}

function readStrategies(
  entries: Map<string, ChoiceFields>,
  market: MarketSpec,
  folder: string,
): NonNullable<Scenario["baseline"]> {
  if (entries.size === 0) throw new InputError("The baseline names no agent.", ["baseline"]);
  const names = new Names("agent", [...new Set(market.agents.flatMap(({ id, group }) => [group, id]))]);
  const members = new Map<string, number[]>(names.all.map((name) => [name, []]));
  for (const [index, { id, group }] of market.agents.entries()) {
    for (const name of new Set([id, group])) members.get(name)?.push(index);
  }
  const covered = new Set<number>();
  return [...entries].map(([name, strategy]) => {
    const path = ["baseline", name];
    const agents = members.get(names.all[names.position(name, path)]) ?? [];
    for (const agent of agents) {
      if (covered.has(agent))
        throw new InputError(`${quote(market.agents[agent].id)} has two baseline strategies.`, path);
      covered.add(agent);
    }
    return { agents, strategy: readChoice(strategy, path, folder) };
  });
}

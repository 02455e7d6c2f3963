import * as z from "zod";
import { groupBy } from "../common/group-by.ts";
import type { MarketSpec } from "../market/spec.ts";
import { type BidFunction, bidFunction } from "../play/bid-function.ts";
import type { Scenario } from "./scenario.ts";

/** By agent's id. */
export const bidFunctions = z.record(z.string(), bidFunction);

/** Agents who share a bid function, by index. */
export interface BidderClass {
  agents: number[];
  points: BidFunction;
}

export function byId(classes: readonly BidderClass[], { agents }: MarketSpec): z.infer<typeof bidFunctions> {
  const entries = classes.flatMap(({ agents: members, points }) =>
    members.map((index) => ({ index, points })),
  );
  return Object.fromEntries(
    entries.sort((a, b) => a.index - b.index).map(({ index, points }) => [agents[index].id, points]),
  );
}

export function asClasses(functions: z.infer<typeof bidFunctions>, { agents }: MarketSpec): BidderClass[] {
  const known = [...agents.keys()].filter((index) => Object.hasOwn(functions, agents[index].id));
  const alike = groupBy(known, (index) => JSON.stringify(functions[agents[index].id]));
  return [...alike.values()].map((members) => ({
    agents: members,
    points: functions[agents[members[0]].id],
  }));
}

/** The same play, as a baseline that is given outright. */
export function asBaseline(classes: readonly BidderClass[]): NonNullable<Scenario["baseline"]> {
  return classes.map(({ agents, points }) => ({
    agents,
    strategy: { name: "piecewise", options: { points } },
  }));
}

import { keepShapeOf } from "../common/shapes.ts";
import { type Bundle, firstItems, without } from "./bundle.ts";
import { amountIn, type Holding } from "./holding.ts";
import type { Joint } from "./joint/joint.ts";
import type { Prior } from "./prior.ts";
import { priorsOf } from "./priors-of.ts";
import type { AgentSpec, LegalReports, MarketSpec, Role } from "./spec.ts";
import { toleranceAtScale } from "./tolerance.ts";
import type { Valuation } from "./valuation.ts";

/** What everybody knows of an agent. */
export interface Agent {
  /** Her position in the whole market. It stays the same when others are left out. */
  readonly index: number;
  readonly id: string;
  readonly role: Role;
  readonly group: string;
  /** Her endowment. */
  readonly items: Bundle;
  /** The items that she can value: a seller's own, or else all. */
  readonly scope: Bundle;
  /** In a market with units: how many of each of her `items` she starts with, and of her `scope` she can value. */
  readonly units?: readonly number[];
  readonly scopeUnits?: readonly number[];
  readonly prior: Prior;
  /** The most that she can pay. It is public. */
  readonly budget?: number;
  /** False for an agent who never deviates. */
  readonly strategic?: false;
}

export interface Market {
  readonly kind: MarketSpec["kind"];
  /** The items in play. */
  readonly items: Bundle;
  readonly itemNames: readonly string[];
  /** In a market with units: by item, how many there are. */
  readonly supply?: readonly number[];
  /** For each item, the index of the agent who starts with it; or `AUCTIONEER`, or `SEVERAL`. */
  readonly owners: readonly number[];
  readonly agents: readonly Agent[];
  readonly buyers: readonly Agent[];
  readonly sellers: readonly Agent[];
  /** Whether agents' types depend on each other. Each `prior` is then her type's law alone. */
  readonly correlated: boolean;
  /** The largest value that anyone has for anything; see `Prior.ceiling`. */
  readonly scale: number;
  /** The least amount above 0 that the priors name. A continuous number counts at its median. */
  readonly leastAmount: number;
  /** Amounts this close are equal. Among amounts far below `scale`, it is too coarse. */
  readonly tolerance: number;
  /** Present where the scenario limits them. */
  readonly reports?: LegalReports;
}

/** The keys of a scenario that hold in every market that is made from it. */
export interface MarketRules {
  tolerance?: number;
  reports?: LegalReports;
}

export const AUCTIONEER = -1;
export const SEVERAL = -2;

/** Kept beside the market, which users' code gets copies of. */
const joints = new WeakMap<Market, Joint>();

export function jointOf(market: Market): Joint | undefined {
  return market.correlated ? joints.get(market) : undefined;
}

export function buildMarket(spec: MarketSpec, rules: MarketRules = {}): Market {
  const items = firstItems(spec.items.length);
  const owners = items.map(() => AUCTIONEER);
  const { supply } = spec;
  const scopes = spec.agents.map(({ role, items: own, units }) =>
    role === "seller" ? { scope: own, scopeUnits: units } : { scope: items, scopeUnits: supply },
  );
  const { priors, joint } = priorsOf(spec, scopes);
  const agents = spec.agents.map(
    ({ id, role, group, items: own, units, budget, strategic }, index): Agent => {
      for (const item of own) owners[item] = owners[item] === AUCTIONEER ? index : SEVERAL;
      const { scope, scopeUnits } = scopes[index];
      // Made by a spread, each agent would have a hidden class of her own, and reading any field would be slow.
      return Object.assign(
        { id, role, group, items: own, index, scope, prior: priors[index] },
        supply && { units: units ?? [], scopeUnits },
        budget !== undefined && { budget },
        strategic === false && { strategic },
      );
    },
  );
  const scale = agents.reduce((largest, agent) => Math.max(largest, agent.prior.ceiling), 0) || 1;
  // Amounts for one unit are summed over many.
  const mostUnits = supply?.reduce((most, count) => Math.max(most, count), 1) ?? 1;
  const market = marketOf({
    kind: spec.kind,
    items,
    itemNames: spec.items,
    supply,
    owners,
    agents,
    correlated: joint !== undefined,
    scale,
    leastAmount: agents.reduce((least, { prior }) => Math.min(least, mostUnits * prior.leastAmount), scale),
    tolerance: toleranceAtScale(scale, rules.tolerance),
    reports: rules.reports,
  });
  if (joint) joints.set(market, joint);
  return market;
}

/** The market with one agent and her items left out. Items and agents keep their numbers. */
export function marketWithout(market: Market, absent: Agent): Market {
  const supply = market.supply?.map((count, item) => count - amountIn(endowmentOf(absent), item));
  return marketOf({
    ...market,
    items: supply ? market.items.filter((item) => supply[item] > 0) : without(market.items, absent.items),
    supply,
    agents: market.agents.filter((agent) => agent.index !== absent.index),
  });
}

/** Markets with the same keys get the same hidden class. */
function marketOf(parts: Omit<Market, "buyers" | "sellers">): Market {
  const { kind, items, itemNames, supply, owners, correlated, scale, leastAmount, tolerance, reports } =
    parts;
  const { agents, buyers, sellers } = byRole(parts.agents);
  return Object.assign(
    { kind, items, itemNames, owners, agents, buyers, sellers, correlated, scale, leastAmount, tolerance },
    supply && { supply },
    reports && { reports },
  );
}

keepShapeOf(
  marketOf({
    kind: "exchange",
    items: [],
    itemNames: [],
    owners: [],
    agents: [],
    correlated: false,
    scale: 0.5,
    leastAmount: 0.5,
    tolerance: 0.5,
  }),
);

export function endowmentOf({ items, units }: Pick<Agent, "items" | "units">): Holding {
  return { items, amounts: units };
}

export function endowmentWorth({ items, units }: Agent, type: Valuation): number {
  return type.value(items, units);
}

/** What all that she can value is worth to a type: its truthful bid. */
export function scopeWorth({ scope, scopeUnits }: Agent, type: Valuation): number {
  return type.value(scope, scopeUnits);
}

/** How many units of an item she can value. */
export function mostUnitsOf(
  { scope, scopeUnits }: Pick<Agent, "scope" | "scopeUnits">,
  item: number,
): number {
  return amountIn({ items: scope, amounts: scopeUnits }, item);
}

/** A seller has no use for more units than she started with. */
export function worthTo(agent: Agent, type: Valuation, { items, amounts }: Holding): number {
  const capped =
    amounts && agent.role === "seller"
      ? amounts.map((amount, at) => Math.min(amount, mostUnitsOf(agent, items[at])))
      : amounts;
  return type.value(items, capped);
}

export function byRole<Member extends { role: Role }>(agents: readonly Member[]) {
  return {
    agents,
    buyers: agents.filter((agent) => agent.role === "buyer"),
    sellers: agents.filter((agent) => agent.role === "seller"),
  };
}

/** Agents made by one `count` stand together. */
export function groupsOf({ agents }: MarketSpec): AgentSpec[][] {
  const groups: AgentSpec[][] = [];
  for (const agent of agents) {
    const last = groups.at(-1);
    if (last?.[0].group === agent.group && last[0].role === agent.role) last.push(agent);
    else groups.push([agent]);
  }
  return groups;
}

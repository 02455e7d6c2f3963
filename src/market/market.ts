import { type Bundle, firstItems, without } from "./bundle.ts";
import { Prior } from "./prior.ts";
import type { AgentSpec, LegalReports, MarketSpec, Role } from "./spec.ts";
import { toleranceAtScale } from "./tolerance.ts";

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
  readonly prior: Prior;
}

export interface Market {
  readonly kind: MarketSpec["kind"];
  /** The items in play. */
  readonly items: Bundle;
  readonly itemNames: readonly string[];
  /** For each item, the index of the agent who starts with it, or `AUCTIONEER`. */
  readonly owners: readonly number[];
  readonly agents: readonly Agent[];
  readonly buyers: readonly Agent[];
  readonly sellers: readonly Agent[];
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

export function buildMarket(spec: MarketSpec, rules: MarketRules = {}): Market {
  const items = firstItems(spec.items.length);
  const owners = items.map(() => AUCTIONEER);
  const agents = spec.agents.map((agent, index): Agent => {
    for (const item of agent.items) owners[item] = index;
    const scope = agent.role === "seller" ? agent.items : items;
    return { ...agent, index, scope, prior: new Prior(agent.prior, scope) };
  });
  const scale = agents.reduce((largest, agent) => Math.max(largest, agent.prior.ceiling), 0) || 1;
  return {
    kind: spec.kind,
    items,
    itemNames: spec.items,
    owners,
    ...byRole(agents),
    scale,
    leastAmount: agents.reduce((least, { prior }) => Math.min(least, prior.leastAmount), scale),
    tolerance: toleranceAtScale(scale, rules.tolerance),
    ...(rules.reports && { reports: rules.reports }),
  };
}

/** The market with one agent and her items left out. Items and agents keep their numbers. */
export function marketWithout(market: Market, absent: Agent): Market {
  return {
    ...market,
    items: without(market.items, absent.items),
    ...byRole(market.agents.filter((agent) => agent.index !== absent.index)),
  };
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

import { isDeepStrictEqual } from "node:util";
import { Document, isPair, isScalar, visit } from "yaml";
import { sameHolding } from "../market/holding.ts";
import { endowmentOf, groupsOf } from "../market/market.ts";
import { writeMarket } from "../market/notation.ts";
import type { AgentSpec, MarketSpec, WrittenComponent } from "../market/spec.ts";
import { WORTHLESS } from "../market/valuation.ts";
import { kindOf } from "../market/valuations/index.ts";
import type { Choice, Scenario } from "../results/scenario.ts";
import type { Mapping } from "./data.ts";

/** The keys whose entries go one to a line. */
const BLOCKS = ["buyers", "sellers", "traders", "baseline"];

function writeChoice({ name, options }: Choice): unknown {
  if (name === "command") return options;
  return Object.keys(options).length === 0 ? name : { name, ...options };
}

function sidesOf(market: MarketSpec, agents: readonly AgentSpec[]): Mapping {
  // A file lists at least one clause, and a valuation that has lost them all is worth nothing.
  const writable = (type: WrittenComponent): WrittenComponent =>
    kindOf(type).oneNumber || type.bundles.length > 0 ? type : { ...type, ...WORTHLESS };
  return writeMarket({
    ...market,
    agents: agents.map((agent) => ({ ...agent, prior: agent.prior.map(writable) })),
  });
}

/** One agent, or those whom an entry with `count` gives back. */
interface Entry {
  members: AgentSpec[];
  counted: boolean;
}

function entriesOf(market: MarketSpec): Entry[] {
  const written = (agent: AgentSpec) => sidesOf(market, [{ ...agent, id: "", items: [] }]);
  return groupsOf(market).flatMap((members): Entry[] => {
    const counted = members.every((agent, i) => {
      const owns = agent.items.map((item) => market.items[item]);
      if (agent.id !== `${agent.group}${i + 1}`) return false;
      const ownsByDefault = market.supply
        ? sameHolding(endowmentOf(agent), endowmentOf(members[0]))
        : isDeepStrictEqual(owns, agent.role === "seller" ? [agent.id] : []);
      return (
        members.length === 1 || (ownsByDefault && isDeepStrictEqual(written(agent), written(members[0])))
      );
    });
    return counted ? [{ members, counted }] : members.map((agent) => ({ members: [agent], counted }));
  });
}

function writeSides(market: MarketSpec, entries: readonly Entry[]): Mapping {
  const sides = sidesOf(
    market,
    entries.map(({ members }) => members[0]),
  );
  const next = entries.values();
  for (const key of ["buyers", "sellers", "traders"]) {
    const side = sides[key];
    if (!Array.isArray(side)) continue;
    sides[key] = side.map((entry: Mapping) => {
      const { members = [], counted } = next.next().value ?? {};
      if (!counted) return entry;
      const items = members.length === 1 || market.supply ? entry.items : undefined;
      return { ...entry, id: members[0].group, count: members.length, items };
    });
  }
  const inOrder = [...new Set(market.agents.flatMap((agent) => agent.items))].every((item, i) => item === i);
  return inOrder ? sides : { ...sides, itemOrder: market.items };
}

function writeBaseline({ baseline, market }: Scenario, entries: readonly Entry[]) {
  const pairs = baseline?.flatMap(({ agents, strategy }) => {
    const players = agents.map((agent) => market.agents[agent]);
    const whole = entries.some(({ members, counted }) => counted && isDeepStrictEqual(members, players));
    const ids = whole ? [players[0].group] : players.map(({ id }) => id);
    return ids.map((id) => [id, writeChoice(strategy)] as const);
  });
  return pairs && new Map(pairs);
}

/** YAML that reads back to the same scenario. A point of a sweep becomes a scenario of its own. */
export function writeScenario(scenario: Scenario): string {
  const { name, description, market, check, expect, alpha, epsilon, markets, learning } = scenario;
  const entries = entriesOf(market);
  const fields = {
    formatVersion: 1,
    name,
    description: description || undefined,
    mechanism: writeChoice(scenario.mechanism),
    ...writeSides(market, entries),
    check,
    expect: Object.keys(expect).length > 0 ? expect : undefined,
    strategies: scenario.strategies?.map(writeChoice),
    alpha,
    epsilon,
    precision: scenario.precision,
    tolerance: scenario.tolerance,
    reports: scenario.reports,
    markets,
    baseline: scenario.solve ? "solve" : writeBaseline(scenario, entries),
    learning,
  };
  const document = new Document(fields, { aliasDuplicateObjects: false });
  visit(document, {
    Scalar(_, node) {
      // Unquoted, these would be read as a merge and as indentation.
      if (/^<<$|\u00a0/.test(String(node.value))) node.type = "QUOTE_DOUBLE";
    },
    Collection(_, node, ancestors) {
      // The ancestors are the document, its mapping, a top-level pair, and so on.
      const top = ancestors[2];
      if (!isPair(top) || !isScalar(top.key)) return;
      const blockDepth = top.key.value === "baseline" ? 3 : 4;
      node.flow = !BLOCKS.includes(String(top.key.value)) || ancestors.length > blockDepth;
    },
  });
  return document.toString({ flowCollectionPadding: false, lineWidth: 0, doubleQuotedAsJSON: true });
}

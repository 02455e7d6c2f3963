// Ways to make a market simpler. Each takes a market whose priors list their types outright.
import { sumSimple } from "simple-statistics";
import { bundleOf, firstItems } from "../../market/bundle.ts";
import { amountIn } from "../../market/holding.ts";
import { endowmentOf } from "../../market/market.ts";
import type { AgentSpec, Amount, MarketSpec, WrittenComponent } from "../../market/spec.ts";
import { clausesOf, fromClauses, type ValuationSpec, WORTHLESS } from "../../market/valuation.ts";
import type { Clause } from "../../market/valuations/clauses.ts";
import { kindOf } from "../../market/valuations/index.ts";
import type { Kind } from "../../market/valuations/kind.ts";

export type Pass = (market: MarketSpec) => Iterable<MarketSpec>;

const MOST_PAIRED = 16;

/** The one definition of simpler: these, compared in order. */
function complexity({ agents, items, supply = [] }: MarketSpec): number[] {
  const types = agents.flatMap(({ prior }) => prior);
  const amounts = types.flatMap(({ numbers }) => numbers.map(Number));
  return [
    agents.length,
    items.length,
    sumSimple([...supply]),
    agents.filter(({ budget }) => budget !== undefined).length,
    types.length,
    types.flatMap(({ bundles }) => bundles).length,
    amounts.length,
    sumSimple([...amounts, ...types.map(({ chance }) => chance)].map(lengthOf)),
    sumSimple(amounts),
  ];
}

export function isSimpler(first: MarketSpec, second: MarketSpec): boolean {
  const [own, other] = [complexity(first), complexity(second)];
  const at = own.findIndex((measure, i) => measure !== other[i]);
  return at >= 0 && own[at] < other[at];
}

/** Significant digits, and a little for each power of ten away from the numbers 1 to 99. */
function lengthOf(amount: number): number {
  if (amount === 0) return 0;
  const [digits, exponent] = Number(amount.toPrecision(15)).toExponential().split("e");
  const power = Number(exponent);
  return digits.replace(".", "").length + (power < 0 ? -power : Math.max(0, power - 1)) / 2;
}

/** Halves, then quarters, down to single ones: a large market sheds most of itself in a few steps. */
function* chunks(count: number): Generator<Set<number>> {
  for (let size = Math.ceil(count / 2); count > 1; size = Math.ceil(size / 2)) {
    for (let end = count; end > 0; end -= size) yield new Set(firstItems(end).slice(Math.max(0, end - size)));
    if (size === 1) return;
  }
}

/** Any two: a buyer and a seller who trade with each other can often go together, though neither can alone. */
function* pairs(count: number): Generator<Set<number>> {
  for (let first = 0; first < count && count <= MOST_PAIRED; first++) {
    for (let second = first + 1; second < count; second++) yield new Set([first, second]);
  }
}

function* dropAgents(market: MarketSpec) {
  const { agents } = market;
  for (const groups of [chunks, pairs]) {
    for (const gone of groups(agents.length)) {
      const kept = agents.filter((_, index) => !gone.has(index));
      const owned = new Set(kept.flatMap((agent) => agent.items));
      const items = agents.flatMap((agent) => agent.items.filter((item) => !owned.has(item)));
      yield* withoutItems(recounted({ ...market, agents: kept }), new Set(items));
    }
  }
}

/** With the supply that its agents now own. */
function recounted(market: MarketSpec): MarketSpec {
  if (!market.supply || market.kind === "one-sided") return market;
  const supply = market.items.map((_, item) =>
    sumSimple(market.agents.map((agent) => amountIn(endowmentOf(agent), item))),
  );
  return { ...market, supply };
}

function* dropUnits(market: MarketSpec) {
  const fewer = (counts: readonly number[] = []) =>
    counts.flatMap((count, at) =>
      [...new Set([1, 2, Math.ceil(count / 2), count - 1])]
        .filter((less) => less >= 1 && less < count)
        .map((less) => counts.with(at, less)),
    );
  if (market.kind === "one-sided") for (const supply of fewer(market.supply)) yield { ...market, supply };
  for (const [index, agent] of market.agents.entries())
    for (const units of fewer(agent.units))
      yield recounted({ ...market, agents: market.agents.with(index, { ...agent, units }) });
}

function* dropBudgets(market: MarketSpec) {
  for (const [index, { budget, ...agent }] of market.agents.entries())
    if (budget !== undefined) yield { ...market, agents: market.agents.with(index, agent) };
}

function* dropItems(market: MarketSpec) {
  for (const gone of chunks(market.items.length)) yield* withoutItems(market, gone);
}

/** Nothing, where what is left is no market. */
function withoutItems(market: MarketSpec, gone: Set<number>): MarketSpec[] {
  const kept = firstItems(market.items.length).filter((item) => !gone.has(item));
  const { supply } = market;
  const numbering = new Map(kept.map((item, position) => [item, position]));
  const renumber = (bundle: readonly number[]) =>
    bundleOf(bundle.flatMap((item) => numbering.get(item) ?? []));
  const restrict = (type: WrittenComponent): WrittenComponent => {
    const { oneNumber, whole } = kindOf(type);
    if (oneNumber) return { ...type, bundles: type.bundles.map(renumber) };
    const clauses = clausesOf(type)
      .map(({ items, amounts }) => ({
        items: renumber(items),
        amounts: whole ? amounts : amounts.filter((_, i) => !gone.has(items[i])),
      }))
      .filter(({ items }) => items.length > 0);
    return { ...type, ...(clauses.length > 0 ? fromClauses(type.kind, clauses) : WORTHLESS) };
  };
  const agents = market.agents
    .map((agent) => ({
      ...agent,
      items: renumber(agent.items),
      ...(agent.units && { units: agent.units.filter((_, at) => !gone.has(agent.items[at])) }),
      prior: agent.prior.map(restrict),
    }))
    .filter(({ role, items }) => role !== "seller" || items.length > 0);
  const viable =
    kept.length > 0 &&
    agents.filter(({ role }) => role !== "seller").length >= (market.kind === "exchange" ? 2 : 1);
  return viable
    ? [
        {
          ...market,
          items: kept.map((item) => market.items[item]),
          ...(supply && { supply: kept.map((item) => supply[item]) }),
          agents,
        },
      ]
    : [];
}

function overPriors(change: (agent: AgentSpec) => Iterable<readonly WrittenComponent[]>): Pass {
  return function* (market) {
    for (const [index, agent] of market.agents.entries()) {
      for (const prior of change(agent))
        yield { ...market, agents: market.agents.with(index, { ...agent, prior }) };
    }
  };
}

function overTypes(change: (type: WrittenComponent) => Iterable<ValuationSpec<Amount>>): Pass {
  return overPriors(function* ({ prior }) {
    for (const [at, type] of prior.entries())
      for (const other of change(type)) yield prior.with(at, { ...type, ...other });
  });
}

function normalised(prior: readonly WrittenComponent[]): WrittenComponent[] {
  const total = prior.reduce((sum, { chance }) => sum + chance, 0);
  return prior.map((type) => ({ ...type, chance: type.chance / total }));
}

const dropTypes = overPriors(function* ({ prior }) {
  if (prior.length > 2) for (const type of prior) yield normalised([type]);
  for (const gone of chunks(prior.length)) yield normalised(prior.filter((_, at) => !gone.has(at)));
});

function overClauses(change: (clauses: Clause<Amount>[], kind: Kind) => Iterable<typeof clauses>): Pass {
  return overTypes((type) =>
    [...change(clausesOf(type), kindOf(type))].map((kept) => fromClauses(type.kind, kept)),
  );
}

const dropClauses = overClauses(function* (clauses) {
  for (const gone of chunks(clauses.length)) yield clauses.filter((_, at) => !gone.has(at));
});

const dropEntries = overClauses(function* (clauses, { whole }) {
  for (const [at, { items, amounts }] of whole ? [] : clauses.entries()) {
    for (const entry of items.length > 1 ? items.keys() : [])
      yield clauses.with(at, { items: items.toSpliced(entry, 1), amounts: amounts.toSpliced(entry, 1) });
  }
});

const roundChances = overPriors(function* ({ prior }) {
  if (prior.length !== 2) return;
  for (const chance of [0.5, 0.2, 0.8, 0.1, 0.9, 0.01, 0.99]) {
    yield [
      { ...prior[0], chance },
      { ...prior[1], chance: Number((1 - chance).toFixed(2)) },
    ];
  }
});

/** Every number at once, in a unit that makes the largest a whole number of one to three digits. */
function* rescale(market: MarketSpec) {
  const amounts = market.agents.flatMap(({ prior }) => prior.flatMap(({ numbers }) => numbers.map(Number)));
  const largest = amounts.reduce((most, amount) => Math.max(most, amount), 0);
  if (largest === 0) return;
  const changes = [
    ...[4, 10, 20, 100, 1000].map((top) => (amount: number) => Math.round((amount * top) / largest)),
    ...[1, 2, 3].map((digits) => (amount: number) => Number(amount.toPrecision(digits))),
  ];
  for (const change of changes) {
    const changed = (type: WrittenComponent) => ({ ...type, numbers: type.numbers.map(Number).map(change) });
    const agents = market.agents.map((agent) => ({
      ...agent,
      prior: agent.prior.map(changed),
      ...(agent.budget && { budget: change(agent.budget) }),
    }));
    yield { ...market, agents };
  }
}

const roundNumbers = overTypes(function* (type) {
  for (const [at, amount] of type.numbers.map(Number).entries()) {
    const nearby = [1, 2, 3].flatMap((digits) => [amount, amount / 2].map((x) => +x.toPrecision(digits)));
    for (const round of new Set([0, 1, 2, 5, 10, ...nearby]))
      yield { ...type, numbers: type.numbers.with(at, round) };
  }
});

export const PASSES: Pass[] = [
  dropAgents,
  dropItems,
  dropUnits,
  dropBudgets,
  dropTypes,
  dropClauses,
  rescale,
  dropEntries,
  roundChances,
  roundNumbers,
];

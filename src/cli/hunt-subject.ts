// What a hunt is of: a mechanism by its name, or the mechanism and the kind of market of a scenario.
import { definitionOf } from "../claims/index.ts";
import { InputError } from "../common/errors.ts";
import { DEFAULT_CLASS, type MarketClass, type Range } from "../engine/counterexamples/generate.ts";
import { kindOf, kindsFor, type ValuationKind } from "../market/valuations/index.ts";
import type { Claim } from "../play/mechanism.ts";
import type { Choice, Scenario } from "../results/scenario.ts";
import { isPython } from "../runner/plug-ins/load.ts";
import { loadScenarios } from "../scenario/load.ts";
import { rulesOfFlags } from "../scenario/rules.ts";

export interface SubjectFlags extends Partial<MarketClass> {
  claim?: Claim;
  options?: Choice["options"];
  tolerance?: string;
  reports?: Choice["options"];
}

export interface Subject {
  /** Its market is empty. */
  scenario: Scenario;
  folder: string;
  claim: Claim;
  family: MarketClass;
}

const USUAL_UNITS: Range = [1, 3];
/** Each unit is a number to search, so there are fewer goods than there would be items. */
const USUAL_GOODS: Range = [1, 2];
/** Beyond these, the profiles of a generated market are too many. */
const MOST = { items: 12, agents: 3, withSeveralTypes: 5 };

export function subjectOf(name: string, flags: SubjectFlags): Subject {
  const { scenario: model, folder = process.cwd() } = /\.(ya?ml|json)$/i.test(name) ? onlyScenario(name) : {};
  const { claim = model?.check?.find((named) => !definitionOf(named).needs) ?? "dsic" } = flags;
  const { tolerance, reports } = { ...model, ...rulesOfFlags(flags) };
  const given = Object.fromEntries(Object.entries(flags).filter(([, value]) => value !== undefined));
  const family = familyOf({ ...(model && classOf(model)), ...given }, reports?.kinds);
  const scenario: Scenario = {
    name: "hunt",
    description: "",
    mechanism: {
      name: model?.mechanism.name ?? name,
      options: { ...model?.mechanism.options, ...flags.options },
    },
    market: { kind: family.kind, items: [], agents: [] },
    check: [claim],
    expect: {},
    strategies: model?.strategies,
    tolerance,
    reports,
  };
  return { scenario, folder, claim, family };
}

function onlyScenario(file: string): { scenario?: Scenario; folder?: string } {
  const [first, second] = loadScenarios([file]);
  if (second && JSON.stringify(first.scenario.mechanism) !== JSON.stringify(second.scenario.mechanism))
    throw new InputError(`${file} sweeps over mechanisms or their options, and a hunt takes one.`);
  return first;
}

/** Its items and kinds of valuation, and about as many agents; or just as many, since a network takes no other number. */
function classOf({ market: { kind, items, agents, supply }, mechanism }: Scenario): Partial<MarketClass> {
  const exactly = (count: number): Range => [count, count];
  const about = ({ length }: unknown[]): Range =>
    isPython(mechanism) || length <= 1 ? exactly(Math.max(1, length)) : [2, MOST.agents];
  const [sellers, others] = [true, false].map((sells) =>
    agents.filter(({ role }) => (role === "seller") === sells),
  );
  const unitSupply = !supply && sellers.length > 0 && sellers.every((seller) => seller.items.length === 1);
  return {
    kind,
    buyers: about(others),
    sellers: about(sellers),
    items: items.length <= MOST.items ? exactly(items.length) : undefined,
    types: isPython(mechanism) && agents.length > MOST.withSeveralTypes ? [1, 1] : undefined,
    valuations: [...new Set(others.flatMap(({ prior }) => prior.map((type) => type.kind)))],
    unitSupply,
    units: supply && USUAL_UNITS,
    budgets: agents.some(({ budget }) => budget !== undefined),
  };
}

function familyOf(chosen: Partial<MarketClass>, legal: readonly ValuationKind[] | undefined): MarketClass {
  const perUnit = (chosen.valuations ?? legal)?.some((name) => kindOf({ kind: name }).perUnit);
  const { units = perUnit ? USUAL_UNITS : undefined, budgets } = chosen;
  const suitable = kindsFor({ supply: units });
  const {
    kind = DEFAULT_CLASS.kind,
    buyers = DEFAULT_CLASS.buyers,
    sellers = DEFAULT_CLASS.sellers,
    items = units ? USUAL_GOODS : DEFAULT_CLASS.items,
    types = DEFAULT_CLASS.types,
    valuations = legal?.slice() ?? (units ? suitable : DEFAULT_CLASS.valuations),
    unitSupply = false,
  } = chosen;
  const foreign = valuations.find((name) => !suitable.includes(name));
  if (foreign)
    throw new InputError(
      `A market with units cannot have ${foreign} valuations. Choose from ${suitable.join(", ")}.`,
    );
  return { kind, buyers, sellers, items, types, valuations, unitSupply, units, budgets };
}

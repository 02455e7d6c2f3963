// Which route solves an allocation problem. It depends on shapes and never on the numbers in them.
import type { ValuationSpec } from "../../market/valuation.ts";
import { kindOf } from "../../market/valuations/index.ts";

export type Form = ValuationSpec<unknown>;
export type Route = "maxima" | "sorting" | "matching" | "clauses" | "subsets" | "solver";

/** Families of valuations. The route for each also takes those before it. */
const ADDITIVE = 0;
const ANY_ITEM = 1;
const UNIT_DEMAND = 2;
const GENERAL = 3;

/** No field falls when an agent, clause or item is added. */
export interface Shape {
  items: number;
  family: number;
  /** The agents with a clause to choose, the ways in which they can all choose, and their numbers. */
  choosers: number;
  profiles: number;
  numbers: number;
  /** The choosers' `xos` clauses. */
  selectors: number;
}

/** The most steps that each route may need. Matching and the clause search mostly need far fewer. */
const MOST_STEPS = { matching: 1e10, clauses: 1e9, subsets: 1e8 };
/** Of the clause search's worst case, pruning is taken to leave this share, when routes are compared. */
const UNPRUNED = 0.1;
const MOST_TABLE_CELLS = 2 ** 22;
const MOST_SOLVER = { selectors: 100, numbers: 4000 };
/** Up to here the clause search is as quick as matching, and settles ties by the simpler rule. */
const FEW_PROFILES = 256;

export function shapeOf(forms: readonly Form[], items: number): Shape {
  const shape = { items, family: ADDITIVE, choosers: 0, profiles: 1, numbers: 0, selectors: 0 };
  for (let agent = 0; agent < forms.length; agent++) {
    const { bundles, numbers } = forms[agent];
    const { oneNumber, whole, additive, unitDemand } = kindOf(forms[agent]);
    let options = whole ? bundles.length + 1 : bundles.length;
    let family = additive || unitDemand ? UNIT_DEMAND : GENERAL;
    if (oneNumber) {
      if (bundles.length === 0) family = ANY_ITEM;
      options = bundles.length === 0 ? items : bundles[0].length;
    }
    if (options <= 1 && family !== ANY_ITEM) continue;
    if (family > shape.family) shape.family = family;
    shape.choosers++;
    shape.profiles *= options;
    shape.numbers += oneNumber ? options : numbers.length;
    if (family === GENERAL && !whole) shape.selectors += options;
  }
  return shape;
}

/** A shape at least as large as any that comes of taking one of each agent's forms. */
export function widestShape(agents: readonly (readonly Form[])[], items: number): Shape {
  const widest = shapeOf([], items);
  for (const forms of agents) {
    const shapes = forms.map((form) => shapeOf([form], items));
    const most = (field: keyof Shape) => shapes.reduce((top, shape) => Math.max(top, shape[field]), 0);
    widest.family = Math.max(widest.family, most("family"));
    widest.choosers += most("choosers");
    widest.profiles *= most("profiles");
    widest.numbers += most("numbers");
    widest.selectors += most("selectors");
  }
  return widest;
}

/** The cheapest route, if any is in reach. */
export function routeFor({
  items,
  family,
  choosers,
  profiles,
  numbers,
  selectors,
}: Shape): Route | undefined {
  if (family === ADDITIVE || items === 0) return "maxima";
  if (family === ANY_ITEM) return "sorting";
  if (profiles <= FEW_PROFILES) return "clauses";
  const matching = Math.min(choosers, items) * choosers * items;
  if (family === UNIT_DEMAND && matching <= MOST_STEPS.matching) return "matching";
  const clauses = profiles * items;
  const subsets = (numbers + items) * 2 ** items;
  const tableFits = subsets <= MOST_STEPS.subsets && (choosers + 1) * 2 ** items <= MOST_TABLE_CELLS;
  if (clauses <= MOST_STEPS.clauses && !(tableFits && subsets < clauses * UNPRUNED)) return "clauses";
  if (tableFits) return "subsets";
  return selectors <= MOST_SOLVER.selectors && numbers <= MOST_SOLVER.numbers ? "solver" : undefined;
}

// The valuations that the search may report in place of a true one.
import { type Bundle, bundleOf, firstItems, sameBundle, singletons, subsets } from "../market/bundle.ts";
import { type Agent, type Market, scopeWorth } from "../market/market.ts";
import { asKind, legalKinds } from "../market/reports.ts";
import type { LegalReports } from "../market/spec.ts";
import {
  clausesOf,
  fromClauses,
  positionsByClause,
  positionsOfItem,
  sameShape,
  Valuation,
} from "../market/valuation.ts";
import { kindOf, type ValuationKind } from "../market/valuations/index.ts";
import { pickFrom, type Random } from "../numerics/random.ts";
import { sortedDistinct } from "../numerics/series.ts";
import { LastShapes } from "./last-shapes.ts";

const MOST_NUMBERS = 64;
const MOST_ENDS = 8;

/** The same valuation, of the same kind, with room to bid on what it leaves out. */
export function widened(type: Valuation, { scope, scopeUnits }: Agent): Valuation {
  const { oneNumber, widen } = kindOf(type);
  if (oneNumber) return type;
  const wide = fromClauses(type.kind, widen(clausesOf(type), scope, MOST_NUMBERS, scopeUnits));
  return wide.numbers.length <= MOST_NUMBERS ? Valuation.from(wide) : type;
}

/** Her values as nearly as each other legal kind can put them, and as if she wanted only one item. */
export function ofOtherKinds(
  type: Valuation,
  own: ValuationKind,
  agent: Agent,
  reports?: LegalReports,
): Valuation[] {
  const kinds = legalKinds(reports, agent).filter((kind) => kind !== own);
  if (kinds.length === 0) return [];
  const sources = [type, asKind(type, "unitDemand", agent)];
  const all = kinds.flatMap((kind) => sources.map((source) => asKind(source, kind, agent)));
  return all.filter((report, at) => all.findIndex((other) => sameShape(other, report)) === at);
}

/** Reports with no more clauses than this one: each has other items in one of them. */
export function asNarrow(report: Valuation, scope: Bundle): Valuation[] {
  const clauses = clausesOf(report);
  const { whole, unitDemand, perUnit } = kindOf(report);
  const bundles =
    unitDemand || perUnit
      ? singletons(scope)
      : scope.length <= 4
        ? subsets(scope).slice(1)
        : [scope, ...singletons(scope)];
  return clauses.flatMap((clause, at) =>
    bundles
      .filter((items) => !clauses.some((other) => sameBundle(other.items, items)))
      .map((items) => {
        const amounts = (whole ? [0] : items).map(() => Math.max(0, ...clause.amounts));
        return Valuation.from(fromClauses(report.kind, clauses.with(at, { items, amounts })));
      }),
  );
}

/** Undoes `widened` for a report, unless it bids on something that this type leaves out. */
export function narrowed(report: Valuation, type: Valuation, agent: Agent): Valuation | undefined {
  if (sameShape(report, type)) return type.with(report.numbers);
  const places = widened(
    type.map((_, position) => position + 1),
    agent,
  );
  if (!sameShape(report, places)) return undefined;
  if (report.numbers.some((amount, at) => amount > 0 && places.numbers[at] === 0)) return undefined;
  return type.map((_, position) => report.numbers[places.numbers.indexOf(position + 1)]);
}

/** The type in proportion to this one whose truthful bid is `total`. */
export function withTotal(type: Valuation, agent: Agent, total: number): Valuation {
  if (type.numbers.length === 1 && !agent.scopeUnits) return type.with([total]);
  const own = scopeWorth(agent, type);
  return type.map((amount) => (own > 0 ? (amount * total) / own : 0));
}

/** Sets of numbers that are worth moving together: all, each clause's, each item's, and each alone. */
export function groupsOfNumbers(report: Valuation): readonly (readonly number[])[] {
  // Only the groups of units depend on the numbers.
  return kindOf(report).perUnit ? groupsIn(report) : GROUPS.of(report, () => groupsIn(report));
}

const GROUPS = new LastShapes<(readonly number[])[]>();

function groupsIn(report: Valuation): (readonly number[])[] {
  const all = report.numbers.map((_, position) => position);
  const items = bundleOf(report.bundles.flat());
  const groups = [
    all,
    ...positionsByClause(report).map(({ amounts }) => amounts),
    ...(all.length <= MOST_NUMBERS ? items.map((item) => positionsOfItem(report, item)) : []),
    ...(kindOf(report).perUnit ? items.flatMap((item) => endsOf(report, item)) : []),
    ...all.map((position) => [position]),
  ];
  return [
    ...new Map(groups.filter((group) => group.length > 0).map((group) => [group.join(), group])).values(),
  ];
}

/** Her lowest few units of a good, and her highest: to move the price she must move all that lie past the margin. */
function endsOf(report: Valuation, good: number): number[][] {
  const ascending = positionsOfItem(report, good)
    .filter((at) => report.numbers[at] > 0)
    .sort((a, b) => report.numbers[a] - report.numbers[b]);
  const sizes = sortedDistinct(
    firstItems(MOST_ENDS).map((step) => Math.ceil((ascending.length * (step + 1)) / MOST_ENDS)),
  );
  return sizes
    .flatMap((size) => [ascending.slice(0, size), ascending.slice(size)])
    .map((group) => group.sort((a, b) => a - b));
}

/** The size of the numbers in her reports, which for one unit of many is far below her value of them all. */
export function reportScale({ supply, agents, scale }: Market): number {
  return supply ? agents.reduce((most, { prior }) => Math.max(most, prior.largestAmount), 0) || scale : scale;
}

/** Moves some numbers in proportion, so that the largest of them comes to `level`. */
export function moved(report: Valuation, direction: readonly number[], level: number): Valuation {
  const top = largestOf(report, direction);
  if (level === top) return report;
  const numbers = report.numbers.slice();
  for (const position of direction) numbers[position] = top > 0 ? level * (numbers[position] / top) : level;
  return report.with(numbers);
}

export function largestOf(report: Valuation, direction: readonly number[]): number {
  return direction.reduce((top, position) => Math.max(top, report.numbers[position]), 0);
}

/** Somewhere else to start from: single-minded, with parts dropped or inflated, at random, or another type. */
export function restart(truth: Valuation, agent: Agent, scale: number, random: Random): Valuation {
  const chosen = Math.floor(random() * truth.numbers.length);
  const level = pickFrom([truth.value(agent.scope), scale * random(), 2 * scale], random);
  switch (Math.floor(random() * 5)) {
    case 0:
      return truth.map((_, position) => (position === chosen ? level : 0));
    case 1:
      return truth.map((amount, position) => (position === chosen ? level : amount));
    case 2:
      return truth.map((amount) => amount * pickFrom([0, 1, 1, 2 * random()], random));
    case 3:
      return truth.map(() => (random() < 0.5 ? 0 : level * random()));
    default:
      return widened(agent.prior.draw(random), agent);
  }
}

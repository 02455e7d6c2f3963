// What an agent may report, where a scenario limits it.
import { type Bundle, firstItems, singletons, subsets } from "./bundle.ts";
import { type Agent, mostUnitsOf } from "./market.ts";
import type { LegalReports } from "./spec.ts";
import { numbersNeeded, Valuation, type ValuationSpec } from "./valuation.ts";
import { kindOf, type ValuationKind } from "./valuations/index.ts";

/** In steps: 0.3 / 0.1 is a hair under 3. */
const SLACK = 1e-9;
/** With more items, listing every bundle takes too long. */
const FEW_ITEMS = 6;
const FEW_UNITS = 64;

function lastStep({ min = 0, max = Infinity, step }: LegalReports): number {
  if (min === max) return 0;
  return step ? Math.floor((max - min) / step + SLACK) : Infinity;
}

function amountAt({ min = 0, step = 0 }: LegalReports, steps: number): number {
  const amount = min + steps * step;
  return Number.isInteger(amount) ? amount : Number(amount.toPrecision(15));
}

/** The nearest legal number, the lower on a tie. */
export function legalAmount(reports: LegalReports | undefined, amount: number): number {
  if (!reports) return amount;
  const { min = 0, max = Infinity, step } = reports;
  const held = Math.min(max, Math.max(min, amount));
  if (!step) return held;
  return amountAt(reports, Math.min(lastStep(reports), Math.ceil((held - min) / step - 0.5 - SLACK)));
}

export function withLegalAmounts(reports: LegalReports | undefined, report: Valuation): Valuation {
  const { numbers } = report;
  for (let at = 0; reports && at < numbers.length; at++)
    if (legalAmount(reports, numbers[at]) !== numbers[at]) return madeLegal(reports, report);
  return report;
}

function madeLegal(reports: LegalReports, report: Valuation): Valuation {
  return report.map((amount) => legalAmount(reports, amount));
}

export function legalKinds(reports: LegalReports | undefined, { prior }: Agent): ValuationKind[] {
  return reports?.kinds ?? [...new Set(prior.components.map(({ kind }) => kind))];
}

/** A valuation in the terms of another kind. Single items keep their worth, and bundles do if `canSay`. */
export function asKind(type: Valuation, kind: ValuationKind, agent: Agent): Valuation {
  const { scope, role } = agent;
  if (kind === type.kind) return type;
  const [own, other] = [kindOf(type), kindOf({ kind })];
  const worths = (bundles: Bundle[]) => bundles.map((bundle) => type.value(bundle));
  const singles = singletons(scope);
  if (other.perUnit) {
    const units = scope.flatMap((good) =>
      firstItems(own.unitDemand ? 1 : Math.min(FEW_UNITS, mostUnitsOf(agent, good))).map(() => [good]),
    );
    return new Valuation(kind, units, worths(units));
  }
  if (other.oneNumber)
    return new Valuation(kind, role === "seller" ? [scope] : [], [Math.max(...worths(singles))]);
  if (other.additive || (own.whole && !other.unitDemand))
    return new Valuation(kind, [scope], worths(singles));
  if (other.unitDemand || own.unitDemand) return new Valuation(kind, singles, worths(singles));
  if (!other.whole) return new Valuation(kind, type.bundles, type.numbers);
  const bundles = scope.length <= FEW_ITEMS ? subsets(scope).slice(1) : [scope, ...singles];
  return new Valuation(kind, bundles, worths(bundles));
}

export function canSay(type: ValuationSpec, kind: ValuationKind, { scope, scopeUnits = [] }: Agent): boolean {
  const [own, other] = [kindOf(type), kindOf({ kind })];
  if (
    kind === type.kind ||
    (scope.length === 1 && ((scopeUnits[0] ?? 1) === 1 || (own.unitDemand && !other.additive)))
  )
    return true;
  if (other.perUnit) return own.additive && scopeUnits.every((count) => count <= FEW_UNITS);
  if (other.oneNumber || other.additive) return false;
  return own.unitDemand || (!other.unitDemand && (other.whole ? scope.length <= FEW_ITEMS : !own.whole));
}

/** Undefined if they are more than `most`. */
export function everyAmount(reports: LegalReports | undefined, most: number): number[] | undefined {
  if (!reports || lastStep(reports) >= most) return undefined;
  return firstItems(lastStep(reports) + 1).map((steps) => amountAt(reports, steps));
}

/**
 * Every legal report, but for those that only spell another differently. Her own types' spellings are among
 * them. Undefined if they are more than `most`, as XOS clauses over several items always are.
 */
export function everyReport(
  reports: LegalReports | undefined,
  agent: Agent,
  most: number,
): Valuation[] | undefined {
  const amounts = everyAmount(reports, most);
  const shapes = amounts && shapesOf(legalKinds(reports, agent), agent, amounts[0] === 0);
  if (!amounts || !shapes) return undefined;
  if (shapes.reduce((count, shape) => count + amounts.length ** numbersNeeded(shape), 0) > most)
    return undefined;
  return shapes.flatMap(({ kind, bundles }) =>
    firstItems(numbersNeeded({ kind, bundles }))
      .reduce<number[][]>((lists) => lists.flatMap((list) => amounts.map((last) => [...list, last])), [[]])
      .map((numbers) => new Valuation(kind, bundles, numbers)),
  );
}

type Shape = Omit<ValuationSpec, "numbers">;

function shapesOf(kinds: readonly ValuationKind[], agent: Agent, zeroIsLegal: boolean): Shape[] | undefined {
  const { scope, prior } = agent;
  const shapes: Shape[] = [];
  for (const kind of kinds) {
    const { oneNumber, whole, additive, unitDemand, perUnit } = kindOf({ kind });
    for (const component of prior.components) {
      const own = new Valuation(
        component.kind,
        component.bundles,
        component.numbers.map(() => 1),
      );
      shapes.push(asKind(own, kind, agent));
    }
    if (oneNumber) continue;
    if (!zeroIsLegal) shapes.push({ kind, bundles: [] });
    if (perUnit) {
      if (scope.reduce((count, good) => count + mostUnitsOf(agent, good), 0) > 12) return undefined;
      // A unit that is listed at 0 can win, and one that is not listed cannot.
      const lists = scope.reduce<Bundle[][]>(
        (sofar, good) =>
          sofar.flatMap((list) =>
            firstItems(mostUnitsOf(agent, good) + 1).map((count) => [...list, ...Array(count).fill([good])]),
          ),
        [[]],
      );
      shapes.push(...lists.map((bundles) => ({ kind, bundles })));
      continue;
    }
    if (!(whole || additive || unitDemand || scope.length === 1) || scope.length > (whole ? 3 : 12))
      return undefined;
    if (whole) {
      const bundles = subsets(scope).slice(1);
      const lists = subsets(firstItems(bundles.length)).slice(1);
      shapes.push(...lists.map((list) => ({ kind, bundles: list.map((at) => bundles[at]) })));
      continue;
    }
    // To leave an item out is to value it at 0.
    for (const items of zeroIsLegal ? [scope] : subsets(scope).slice(1))
      shapes.push({ kind, bundles: unitDemand ? singletons(items) : [items] });
  }
  return [
    ...new Map(
      shapes.map(({ kind, bundles }) => [JSON.stringify([kind, bundles]), { kind, bundles }]),
    ).values(),
  ];
}

// Numbers, valuations and choices as the report words them.
import { countOf, formatNumber, grouped, listOf } from "../common/wording.ts";
import { describeValuation } from "../market/notation.ts";
import type { MarketSpec } from "../market/spec.ts";
import { cursorAt } from "../market/valuations/cursor.ts";
import { kindOf, type ValuationKind } from "../market/valuations/index.ts";
import type { Interval } from "../numerics/statistics/bounds.ts";
import type { ScenarioResult } from "../results/format.ts";
import type { Choice } from "../results/scenario.ts";

/** With a true minus sign, and long figures in groups of three. */
export function figure(amount: number, digits = 4): string {
  return formatNumber(amount, digits)
    .replace(/(?<=^-?)\d{5,}/, (whole) => grouped(Number(whole)))
    .replace(/^-/, "−");
}

/** Enough digits that a small difference between large amounts still shows. */
export function digitsFor(difference: number, ...amounts: number[]): number {
  const lost = Math.floor(Math.log10(Math.max(...amounts.map(Math.abs)) / difference));
  return difference > 0 && lost > 0 ? Math.min(12, 4 + lost) : 4;
}

export function range([low, high]: Interval): string {
  const digits = digitsFor(high - low, low, high) - 1;
  return `${figure(low, digits)} to ${figure(high, digits)}`;
}

/** Sums of payments leave rounding error, which would print as 2.551e-15. */
export function withoutDust(amount: number, scale: number): number {
  return Math.abs(amount) <= 1e-12 * Math.abs(scale) ? 0 : amount;
}

export function holding(items: readonly string[]): string {
  return items.length === 0 ? "nothing" : `{${listOf(items)}}`;
}

export function intervalName({ coverage: { statistics } }: ScenarioResult): string {
  if (!statistics) return "interval";
  const kind = statistics.intervals === "asymptotic" ? "asymptotic " : "";
  return `${kind}${formatNumber(100 * (1 - statistics.alpha), 8)}% interval`;
}

function describeOption(option: unknown): string {
  if (Array.isArray(option)) return `[${option.map(describeOption).join(", ")}]`;
  if (typeof option !== "object" || option === null) return String(option);
  const settings = Object.entries(option).map(([key, value]) => `${key}: ${describeOption(value)}`);
  return `{${settings.join(", ")}}`;
}

export function describeChoice({ name, options }: Choice): string {
  const all = describeOption(options).slice(1, -1);
  return all === "" ? name : `${name} (${all.length > 120 ? `${all.slice(0, 120)}…` : all})`;
}

export function describeSize({ agents, items }: MarketSpec): string {
  const sides = ["buyer", "seller", "trader"].flatMap((side) => {
    const count = agents.filter(({ role }) => role === side).length;
    return count > 0 ? [countOf(count, side)] : [];
  });
  return [...sides, countOf(items.length, "item")].join(", ");
}

/** Words a type that is in the scenario file's notation, as a witness's are. */
export function describeType(type: unknown, digits = 6): string {
  const [[kind, written]] = Object.entries(type as object) as [ValuationKind, unknown][];
  if (typeof written === "number") return figure(written, digits);
  const names: string[] = [];
  const items = (listed: readonly string[]) => listed.map((name) => names.push(name) - 1);
  const terms = kindOf({ kind }).read(cursorAt(written, [], { items, amount: Number }));
  return describeValuation({ kind, ...terms }, names, digits);
}

/** Past this many digits, amounts differ by rounding alone. */
const FINEST = 12;

/** Enough digits that no two different numbers in these types read as a tie. */
export function digitsAmong(types: unknown): number {
  const numbers = numbersIn(types);
  const distinct = (digits: number) => new Set(numbers.map((amount) => formatNumber(amount, digits))).size;
  const all = distinct(FINEST);
  let digits = 6;
  while (distinct(digits) < all) digits++;
  return digits;
}

function numbersIn(written: unknown): number[] {
  if (typeof written === "number") return [written];
  return typeof written === "object" && written !== null ? Object.values(written).flatMap(numbersIn) : [];
}

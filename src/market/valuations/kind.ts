import type { ZodType } from "zod";
import type { Random } from "../../numerics/random.ts";
import type { Bundle } from "../bundle.ts";
import type { Holding } from "../holding.ts";
import type { Clause, Terms } from "./clauses.ts";
import type { Cursor } from "./cursor.ts";

/** The parts of a schema, which come from whoever checks the file. */
export interface Grammar extends Record<"amount" | "amountByItem" | "amountsByItem" | "items", ZodType> {
  list(entry: ZodType): ZodType;
  fields(shape: Record<string, ZodType>): ZodType;
}

/**
 * A kind of valuation. Unless `perUnit`, a bundle is worth the best of its clauses, and the flags say what those are like.
 * Allocation, demand, priors and shrinking go by the flags, so `value` must agree with them.
 */
export interface Kind {
  /** Its key in a scenario file. */
  readonly name: string;
  /** One number is the worth of any item of `bundles[0]`, or of any at all if there is no bundle. */
  readonly oneNumber: boolean;
  /** A clause has one number, for its whole bundle. Otherwise it has one for each item, and they add up. */
  readonly whole: boolean;
  /** There is just one clause, and it adds up. */
  readonly additive: boolean;
  /** A bundle is worth its best item. */
  readonly unitDemand: boolean;
  /** Each clause is one unit of one good, and she has her highest. It needs a market with units. */
  readonly perUnit: boolean;
  /** The worth of a bundle that is not empty. */
  value(terms: Terms, bundle: Bundle): number;
  /** The worth of units or fractions. It is linear within a unit, and throws where it is not defined. */
  valueOfAmounts(terms: Terms, holding: Required<Holding>): number;
  describe(terms: Terms<string>, names: readonly string[]): string;
  /** Tells the reader of a report what `describe` means. */
  readonly legend: string;
  schema(grammar: Grammar): ZodType;
  read<Amount>(cursor: Cursor<Amount>): Terms<Amount>;
  write(terms: Terms<unknown>, names: readonly string[]): unknown;
  /** The same valuation, with zeros that the search may raise. Clauses are added only up to `most`. */
  widen(clauses: Clause[], scope: Bundle, most: number, units?: readonly number[]): Clause[];
  randomBundles(scope: Bundle, random: Random, units?: readonly number[]): Bundle[];
}

import { formatNumber } from "../../common/wording.ts";
import type { MarketSpec } from "../../market/spec.ts";
import type { Game } from "../../play/game.ts";
import type { Claim } from "../../play/mechanism.ts";
import type { Witness } from "../../results/witness.ts";
import type { Deviators } from "./deviators.ts";
export type Breach = Pick<Witness, "reason" | "budget">;

/** What a worker needs to know of a claim: what is tallied, and how a witness is worded. */
export interface Property {
  /**
   * What it must hold for: each outcome of truthful play; each profile, on average over the coins; each own
   * type, on average over the others' types too; or the priors as a whole.
   */
  holdsFor: "outcome" | "profile" | "own type" | "priors";
  /** Absent for a claim about truthful play. At own types, her only alternative is then to stay out. */
  deviators?: Deviators;
  /** A `baseline` is played in place of the truth. A claim that needs a `ratio` is declared through it. */
  needs?: "baseline" | "ratio";
  /** The next weaker claim. */
  implies?: Claim;
  /**
   * For a claim about outcomes: tells `found` how far the last run breaks it, however little, and who suffers. The
   * size is money, or 0 for a breach that is not about money and so is never forgiven.
   */
  breaches?(game: Game, found: (size: number, agent?: number, details?: Breach) => void): void;
  /** For a claim against any play of her rivals: whether expectations are compared, or truth's worst with a deviation's best. */
  dominance?: "expected" | "obvious";
  /** A witness in a sentence. `amount` is its gain, in words. */
  describe(witness: Witness, amount: string, market: MarketSpec): string;
}

export type Properties = Readonly<Record<Claim, Property>>;

/** A claim brings the weaker ones with it. */
export function withWeakerClaims(claims: readonly Claim[], properties: Properties): Claim[] {
  const all = new Set(claims);
  for (const claim of all) all.add(properties[claim]?.implies ?? claim);
  return (Object.keys(properties) as Claim[]).filter((claim) => all.has(claim));
}

export function summarise(property: Property, witness: Witness, market: MarketSpec): string {
  const least = witness.interval ? ` (at least ${formatNumber(witness.interval[0], 3)})` : "";
  return property.describe(witness, formatNumber(witness.gain) + least, market);
}

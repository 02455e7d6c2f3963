import type { Prior } from "../../market/prior.ts";
import type { ValuationSpec } from "../../market/valuation.ts";
import { admits } from "../../numerics/distributions/distribution.ts";
import type { Evidence, Move } from "../../results/evidence.ts";
import { withAmounts } from "../../search/script.ts";
import type { Simulator } from "../simulation/simulator.ts";

/** The same evidence with its types in round numbers that the priors still allow, the roundest first. */
export function roundings(simulator: Simulator, evidence: Evidence, fewestDigits = 1): Evidence[] {
  const { market } = simulator;
  // Each type might be possible, and the profile not.
  if (market.correlated) return [];
  const interim = simulator.property(evidence.claim).holdsFor === "own type";
  const owner = (position: number) => (interim && evidence.team ? evidence.team.agent : position);
  return [1, 2, 3, 4]
    .filter((digits) => digits >= fewestDigits)
    .map((digits) => ({
      ...evidence,
      types: evidence.types.map((type, position) =>
        roundedType(type, market.agents[owner(position)].prior, digits),
      ),
    }));
}

function roundedType(type: ValuationSpec, prior: Prior, digits: number): ValuationSpec {
  const source = prior.sourceOf(type);
  const numbers = type.numbers.map((amount, i) => {
    const round = Number(amount.toPrecision(digits));
    return source && admits(source.numbers[i], round) ? round : amount;
  });
  return { ...type, numbers };
}

/** The same moves with their reports in round numbers, rounded either way, the roundest first. */
export function roundedMoves(moves: readonly Move[], scale: number, fewestDigits = 0): Move[][] {
  const top = 10 ** Math.floor(Math.log10(scale));
  const steps = [0, 1, 2, 3]
    .slice(fewestDigits)
    .flatMap((digits) => [top / 10 ** digits, top / 10 ** digits / 2]);
  return steps.flatMap((step) =>
    [Math.round, Math.ceil, Math.floor].map((direction) => {
      const round = (amount: number) => Number((direction(amount / step) * step).toPrecision(12));
      return moves.map((move) => ("strategy" in move ? move : withAmounts(move, round)));
    }),
  );
}

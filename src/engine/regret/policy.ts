// A deviation for each of her types, chosen from her own type alone. Its mean gain is the interim regret found.
import { sumSimple } from "simple-statistics";
import { spend } from "../../common/effort.ts";
import { endowmentWorth } from "../../market/market.ts";
import { sameShape, Valuation, type ValuationSpec } from "../../market/valuation.ts";
import type { Claim } from "../../play/mechanism.ts";
import type { World } from "../../play/worlds.ts";
import type { Anchor, Move, Policy } from "../../results/evidence.ts";
import { widened } from "../../search/report-space.ts";
import { scheduled, shapeOf } from "../../search/schedule.ts";
import { withAmounts } from "../../search/script.ts";
import type { Simulator } from "../simulation/simulator.ts";
import { RegretCalculator } from "./regret-calculator.ts";

/** Squared; and Infinity between types of different shapes. */
export function distanceBetween(first: ValuationSpec, second: ValuationSpec): number {
  const { kind, numbers } = second;
  if (kind !== first.kind || numbers.length !== first.numbers.length) return Infinity;
  let distance = 0;
  for (let i = 0; i < numbers.length; i++) distance += (numbers[i] - first.numbers[i]) ** 2;
  return distance;
}

function nearest(anchors: readonly Anchor[], type: Valuation): Anchor {
  let best = anchors[0];
  let least = Infinity;
  for (const anchor of anchors) {
    const distance = distanceBetween(type, anchor.type);
    // Two types may have the same numbers, for different bundles.
    if (distance < least || (distance === 0 && !sameShape(best.type, type) && sameShape(anchor.type, type))) {
      best = anchor;
      least = distance;
    }
  }
  spend(anchors.length * (6 + 2 * type.numbers.length));
  return best;
}

/** An anchor's move as another type makes it, who may be another agent of the same group. */
export function carried(
  simulator: Simulator,
  agent: number,
  { type: from, move }: Anchor,
  type: Valuation,
  proportional = false,
): Move | undefined {
  if (!move) return undefined;
  if ("strategy" in move) {
    const named = simulator.prepared.namedDeviations(agent);
    return named.some(({ strategy, label }) => strategy === move.strategy && label === move.label)
      ? move
      : undefined;
  }
  const mover = simulator.market.agents[agent];
  const ratio = (own: number, other: number) => (proportional && other > 0 ? own / other : 1);
  const overall = ratio(sumSimple([...type.numbers]), sumSimple([...from.numbers]));
  return withAmounts(
    move,
    (amount) => amount * overall,
    (report) => {
      const [own, other] = [type, Valuation.from(from)].map((each) =>
        each.numbers.length === report.numbers.length ? each : widened(each, mover),
      );
      spend(500 + 50 * report.numbers.length);
      if (shapeOf(own) !== shapeOf(report)) return undefined;
      // A seller speaks of her own items, whichever the anchor had.
      const shape = mover.scope.length < simulator.market.items.length ? own : Valuation.from(report);
      return shape.map((_, at) => report.numbers[at] * ratio(own.numbers[at], other.numbers[at] ?? 0));
    },
  );
}

export function moveOf(
  simulator: Simulator,
  policy: Policy,
  agent: number,
  type: Valuation,
): Move | undefined {
  if ("schedule" in policy) return scheduled(policy.schedule, type, simulator.market.agents[agent]);
  return carried(simulator, agent, nearest(policy.anchors, type), type, policy.proportional);
}

/** A move that is ever closed to her is illegal. In a mean, it stands as the loss of the largest value. */
export function orLoss(simulator: Simulator, gain: number): number {
  return gain === -Infinity ? -simulator.market.scale : gain;
}

/** What each policy gains in one world. Under a claim with no deviators, to move is to stay out. */
export function policyGainsIn(
  simulator: Simulator,
  claim: Claim,
  policies: readonly Policy[],
  agent: number,
  world: World,
): number[] {
  const type = world.profile[agent];
  const calculator = new RegretCalculator(simulator, { agent }, [world]);
  const staysOut = !simulator.property(claim).deviators;
  let reference: number | undefined;
  return policies.map((policy) => {
    const move = moveOf(simulator, policy, agent, type);
    spend(700);
    if (!move) return 0;
    reference ??= calculator.reference();
    const gain =
      (staysOut ? endowmentWorth(simulator.market.agents[agent], type) : calculator.utility([move])) -
      reference;
    return Math.abs(gain) > simulator.prepared.allowance.roundingAt(world.profile) ? gain : 0;
  });
}

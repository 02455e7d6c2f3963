// results.json stores utilities that include what an agent's endowment is worth to her. A reader expects her profit.
import type { MarketSpec } from "../market/spec.ts";
import { Valuation } from "../market/valuation.ts";
import { cursorAt } from "../market/valuations/cursor.ts";
import { kindOf, type ValuationKind } from "../market/valuations/index.ts";
import type { Alternatives, Play, Witness } from "./witness.ts";

/** What each owner's endowment is worth to the type that the witness shows, by her id. */
export function endowmentsIn({ types }: Witness, market: MarketSpec): Map<string, number> {
  const positions = new Map(market.items.map((name, item) => [name, item]));
  const items = (names: readonly string[]) => names.map((name) => positions.get(name) ?? -1);
  const owners = market.agents.filter((agent) => agent.items.length > 0 && Object.hasOwn(types, agent.id));
  return new Map(
    owners.map((agent) => {
      const [[kind, written]] = Object.entries(types[agent.id] as object) as [ValuationKind, unknown][];
      const own = agent.role === "seller" ? agent.items : undefined;
      const terms = kindOf({ kind }).read(cursorAt(written, [], { items, amount: Number, own }));
      return [agent.id, Valuation.from({ kind, ...terms }).value(agent.items, agent.units)];
    }),
  );
}

/** Whether its expectations average over the types of an owner. No one worth can then be taken from them. */
export function expectationsStayGross({ agent, evidence }: Witness, market: MarketSpec): boolean {
  return !!evidence?.policy && market.agents.some(({ id, items }) => id === agent && items.length > 0);
}

/** The witness with values and utilities measured from staying out. Gains and `small` are as they were. */
export function netOfEndowment(witness: Witness, market: MarketSpec): Witness {
  const endowments = endowmentsIn(witness, market);
  const worthTo = (id: string | undefined) => (id === undefined ? 0 : (endowments.get(id) ?? 0));
  const hers = expectationsStayGross(witness, market) ? 0 : worthTo(witness.agent) + worthTo(witness.partner);
  const netPlay = (play: Play): Play => ({
    ...play,
    outcome: play.outcome.map((row) => ({ ...row, utility: less(row.utility, worthTo(row.agent)) })),
    utility: play.utility === undefined ? undefined : less(play.utility, hers),
    lottery: play.lottery?.map((row) => ({
      ...row,
      value: less(row.value, hers),
      utility: less(row.utility, hers),
    })),
  });
  const netCurve = <Curve extends Alternatives>(curve: Curve): Curve => ({
    ...curve,
    points: curve.points.map((point) => ({ ...point, utility: less(point.utility, hers) })),
  });
  const { truthful, deviating, alternatives } = witness;
  return {
    ...witness,
    truthful: truthful && netPlay(truthful),
    deviating: deviating && netPlay(deviating),
    alternatives: alternatives && netCurve(alternatives),
  };
}

/** An owner who keeps her endowment gains exactly 0, whatever rounding the averages left. */
function less(amount: number, worth: number): number {
  return Math.abs(amount - worth) <= 1e-12 * worth ? 0 : amount - worth;
}

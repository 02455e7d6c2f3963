// A witness against obvious dominance: a truthful run, and a better one that she cannot tell from it as she lies.
import { Valuation } from "../../market/valuation.ts";
import type { Evidence } from "../../results/evidence.ts";
import type { Play, Witness } from "../../results/witness.ts";
import { RecordedPlay } from "../../search/recorded-play.ts";
import { ScriptedPlay, TRUTH } from "../../search/script.ts";
import { during, utilityIn } from "../regret/single-run.ts";
import type { Simulator } from "../simulation/simulator.ts";
import { describeMoves, describeRivals } from "./move-wording.ts";
import { firstDifference, showRun, writeTypes } from "./shown-run.ts";

function partsOf({ team, types, moves, tosses = [], otherRun, tilted }: Evidence) {
  const [move] = moves ?? [];
  if (!team || !otherRun || !move || "strategy" in move) return undefined;
  const situation = { agent: team.agent, profile: types.map(Valuation.from), tilted };
  return { situation, move, runs: [{ rivals: team.rivals ?? [], tosses }, otherRun] };
}

/** Undefined unless both runs are legal, and look the same to her up to her first lie. */
export function contrastGain(simulator: Simulator, evidence: Evidence): number | undefined {
  const parts = partsOf(evidence);
  if (!parts) return undefined;
  const { situation, move, runs } = parts;
  const plays = [TRUTH, move].map((script) => new RecordedPlay(script, simulator.game, situation.agent));
  const [usual, deviating] = plays.map((play, at) => utilityIn(simulator, situation, runs[at], play));
  const alike = plays[0].met.includes(plays[1].firstLie ?? -1);
  return alike && usual !== undefined && deviating !== undefined ? deviating - usual : undefined;
}

export function contrastWitness(simulator: Simulator, evidence: Evidence): Witness | undefined {
  const { game, market, prepared } = simulator;
  const [parts, gain = 0] = [partsOf(evidence), contrastGain(simulator, evidence)];
  if (!parts || gain <= prepared.allowance.given + prepared.allowance.least / 2) return undefined;
  const { situation, move, runs } = parts;
  const { agent } = situation;
  const [truthful, deviating] = [undefined, new ScriptedPlay(move)].map((play, at) =>
    during(simulator, situation, runs[at], play, (world) => ({
      ...showRun(game, world, [agent]),
      rivals: describeRivals(market, runs[at].rivals),
      utility: game.utility(agent),
    })),
  );
  const { id } = market.agents[agent];
  const hers = ({ steps }: Play) => steps.filter((step) => step.kind === "query" && step.agent === id);
  const lie = hers(deviating)[firstDifference(hers(truthful), hers(deviating)) ?? -1];
  return {
    agent: id,
    gain,
    types: writeTypes(prepared.spec, evidence.types),
    deviation: describeMoves(market, [move], { agent }),
    truthful,
    deviating,
    // The runs may differ before her lie, in what she does not see.
    partsAt:
      lie && lie.text === truthful.steps[deviating.steps.indexOf(lie)]?.text
        ? deviating.steps.indexOf(lie)
        : undefined,
  };
}

import { effortSpent } from "../../common/effort.ts";
import { firstItems } from "../../market/bundle.ts";
import { mix, type Random } from "../../numerics/random.ts";
import { stratifiedWorld } from "../../play/worlds.ts";
import type { Anchor } from "../../results/evidence.ts";
import { DecisionProblem } from "../../search/decision-problem.ts";
import { ScheduleSearch, type WorldPool } from "../../search/schedule.ts";
import { ScriptedPlay, TRUTH } from "../../search/script.ts";
import { drawCoalition, isPooled } from "../simulation/deviators.ts";
import { TYPES } from "../simulation/own-types.ts";
import type { Simulator } from "../simulation/simulator.ts";
import type { RaceInput } from "./policy-race.ts";

/** The share of the effort that goes to narrow windows of types. */
const WINDOWS = 0.18;
/** A plain gain, as a share of the largest value; and the share of it that a schedule may lose, up to this `precision`. */
const PLAIN = { gain: 0.002, loss: 0.005, precision: 0.1 };

/** Undefined unless she is asked for numbers. One member of the group stands for it. */
export function learnSchedule(
  simulator: Simulator,
  {
    claim,
    group,
    seed,
    coins,
    effort,
    leads,
    precision,
  }: RaceInput & { leads: Anchor[]; precision?: number },
  random: Random,
  pool?: WorldPool,
) {
  const { game, market, limits } = simulator;
  const search = simulator.search("quick", random);
  if (!search || !simulator.property(claim).deviators) return undefined;
  const agent = pool ? group.agents[0] : drawCoalition(group, random).agent;
  const worldAt = (position: number) => stratifiedWorld(market, mix(seed, 4), position, coins);
  const glance = new DecisionProblem(game, agent, firstItems(TYPES.fewest).map(worldAt), limits);
  const play = new ScriptedPlay(TRUTH);
  const start = effortSpent();
  glance.expect(play);
  const runCost = (effortSpent() - start) / TYPES.fewest + 250;
  const { bids, reports, selections } = play.turns;
  if (bids + reports === 0) return undefined;

  const learner = new ScheduleSearch(
    { game, agent, limits, worldAt },
    bids > 0 ? "bid" : "report",
    search,
    effort / 25,
  );
  const known = leads.flatMap(({ move }) =>
    !move || "strategy" in move ? [] : (move.bid ?? move.report?.numbers.slice(0, 2) ?? []),
  );
  const oneNumber =
    bids > 0 ||
    (market.agents[agent].prior.components.every(({ numbers }) => numbers.length === 1) &&
      (market.items.length === 1 || market.agents[agent].prior.oneNumber));
  const isOnlyAnswer = bids + reports === 1 && selections.length === 0 && oneNumber && !isPooled(group);
  // Against a baseline, what is gained over the truth says nothing.
  const { given } = simulator.prepared.allowance;
  const plainness =
    isOnlyAnswer && !game.players[agent].usual
      ? {
          gain: 2 * given + PLAIN.gain * market.scale,
          share: PLAIN.loss * Math.min(1, (precision ?? 1) / PLAIN.precision),
        }
      : undefined;
  const findWindows = () =>
    (pool ? [] : learner.narrowWindows(WINDOWS * effort, runCost)).map(({ type, script }) => ({
      agent,
      type,
      move: script,
    }));
  // Her other numbers must still be the true ones. With no others it can wait, since a plain gain needs no window.
  const early = plainness ? undefined : findWindows();
  const isPlain = learner.learn((1 - WINDOWS) * effort, known, pool, plainness);
  const windows = early ?? (isPlain ? [] : findWindows());
  return { schedule: learner.schedule, windows, isOnlyAnswer, isPlain };
}

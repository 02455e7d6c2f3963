// Chooses what each own type of a group should do, and which types are most worth a test.

import { effortSpent } from "../../common/effort.ts";
import { firstItems } from "../../market/bundle.ts";
import { Valuation } from "../../market/valuation.ts";
import { mix, type Random, randomStream } from "../../numerics/random.ts";
import {
  average,
  looksPositive,
  type Moments,
  noMoments,
  standardError,
} from "../../numerics/statistics/moments.ts";
import { stratifiedWorld } from "../../play/worlds.ts";
import { DecisionProblem } from "../../search/decision-problem.ts";
import { ScheduleSearch, scheduled } from "../../search/schedule.ts";
import { ScriptedPlay, TRUTH } from "../../search/script.ts";
import { BestResponseByType, type Examined } from "../regret/best-response-by-type.ts";
import { type Candidate, shortlist } from "../regret/candidate.ts";
import { carried, type Policy } from "../regret/policy.ts";
import { bestPolicy, policiesFrom, type RaceInput } from "../regret/policy-race.ts";
import { drawCoalition, isPooled } from "../simulation/deviators.ts";
import { TYPES, typesToExamine } from "../simulation/own-types.ts";
import type { Simulator } from "../simulation/simulator.ts";
import type { TypeLead, TypeTally } from "./own-types.ts";

export interface TrainingInput extends RaceInput {
  leads: TypeLead[];
}

export interface Training extends TypeTally {
  policy: Policy;
  /** The own types examined one by one, and the components of her prior that none came from. */
  types: number;
  componentsLeft: number;
  /** The effort of measuring the policy in one market. */
  cost: number;
}

/** Shares of the effort. Without a schedule, its shares go to the types. */
const SHARES = { schedule: 0.45, windows: 0.1, types: 0.25, finalists: 0.1, policies: 0.1 };
const FINALISTS = 4;

export function trainPolicy(simulator: Simulator, input: TrainingInput): Training {
  const { claim, group, seed, coins, effort } = input;
  const { market } = simulator;
  const random = randomStream(mix(seed, 3));
  simulator.playUsually(claim);
  const responder = new BestResponseByType(simulator, claim, coins, seed);
  const { schedule, windows = [], isOnlyAnswer = false } = learnSchedule(simulator, input, random) ?? {};
  responder.trustsHints = isOnlyAnswer;

  const { usual, unusual, componentsLeft } = typesToExamine(simulator, group, random);
  const special: TypeLead[] = [...input.leads, ...windows, ...unusual];
  const share = SHARES.types + (schedule ? 0 : SHARES.schedule + SHARES.windows);
  const each = (share * effort) / (usual.length + special.length);
  const examine = ({ agent, type: spec, move }: TypeLead) => {
    const type = Valuation.from(spec);
    const own = schedule && scheduled(schedule, type, market.agents[agent].scope);
    // What gained at one profile, or for one type, may gain for others.
    const borrowed = input.leads.map((lead) => carried(simulator, agent, lead, type));
    return responder.examine(
      agent,
      type,
      [own, move, ...borrowed].filter((hint) => hint !== undefined),
      each,
    );
  };
  const start = effortSpent();
  const common: Examined[] = [];
  for (const lead of usual) {
    if (common.length >= TYPES.fewest && effortSpent() - start > share * effort) break;
    common.push(examine(lead));
  }
  const rare = special.map(examine);

  const policies = policiesFrom(simulator, input, common, rare, schedule);
  return {
    ...bestPolicy(simulator, { ...input, effort: SHARES.policies * effort }, policies),
    candidates: shortlist(
      [common, rare].flatMap((sort) => finalists(simulator, input, responder, sort, sort === rare)),
    ),
    points: common.map(({ agent, type, gains }) => ({
      value: type.value(market.agents[agent].scope),
      regret: average(gains),
    })),
    complete: false,
    asked: responder.asked,
    tried: responder.tried,
    types: common.length + rare.length,
    componentsLeft,
  };
}

/** Undefined unless she is asked for numbers. One member of the group stands for it. */
function learnSchedule(
  simulator: Simulator,
  { claim, group, seed, coins, effort, leads }: TrainingInput,
  random: Random,
) {
  const { game, market, limits } = simulator;
  const search = simulator.search("quick", random);
  if (!search || !simulator.property(claim).deviators) return undefined;
  const { agent } = drawCoalition(group, random);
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
    effort / 50,
  );
  // Before the schedule is learnt, so that her other numbers are the true ones.
  const windows = learner
    .narrowWindows(SHARES.windows * effort, runCost)
    .map(({ type, script }) => ({ agent, type, move: script }));
  const known = leads.flatMap(({ move }) =>
    !move || "strategy" in move ? [] : (move.bid ?? move.report?.numbers.slice(0, 2) ?? []),
  );
  learner.learn(SHARES.schedule * effort, known);
  const oneNumber =
    bids > 0 ||
    (market.agents[agent].prior.components.every(({ numbers }) => numbers.length === 1) &&
      (market.items.length === 1 || market.agents[agent].prior.oneNumber));
  const isOnlyAnswer = bids + reports === 1 && selections.length === 0 && oneNumber && !isPooled(group);
  return { schedule: learner.schedule, windows, isOnlyAnswer };
}

/** The best-looking types are measured again at length, since the best of many is mostly luck. */
function finalists(
  simulator: Simulator,
  { seed, coins, effort }: TrainingInput,
  responder: BestResponseByType,
  examined: readonly Examined[],
  unusual: boolean,
): Candidate[] {
  const { least, given } = simulator.prepared.allowance;
  const marked = (gains: Moments) => average(gains) - standardError(gains);
  const hopeful = examined
    .filter(({ move, gains }) => move && average(gains) >= 0)
    .sort((a, b) => marked(b.gains) - marked(a.gains));
  return hopeful.slice(0, FINALISTS).flatMap(({ agent, type, move, gains: first }, rank) => {
    const evaluator = responder.evaluator(agent, type, move);
    const deadline = effortSpent() + (SHARES.finalists * effort) / (2 * FINALISTS);
    const gains = noMoments();
    do evaluator.measure(mix(seed, (unusual ? 20 : 10) + rank), gains.count + first.count, coins, gains);
    while (effortSpent() < deadline && !looksPositive(gains, 10));
    return marked(gains) > least + given / 2
      ? [{ gain: marked(gains), evidence: evaluator.evidence, unusual, clear: looksPositive(gains, 6) }]
      : [];
  });
}

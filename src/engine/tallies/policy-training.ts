// Chooses what each own type of a group should do, and which types are most worth a test.

import { effortSpent } from "../../common/effort.ts";
import { scopeWorth } from "../../market/market.ts";
import { Valuation } from "../../market/valuation.ts";
import { mix, randomStream } from "../../numerics/random.ts";
import {
  average,
  looksPositive,
  type Moments,
  noMoments,
  standardError,
} from "../../numerics/statistics/moments.ts";
import type { Anchor, Policy } from "../../results/evidence.ts";
import type { DepthName } from "../../search/depth.ts";
import { scheduled } from "../../search/schedule.ts";
import { BestResponseByType, type Examined } from "../regret/best-response-by-type.ts";
import { type Candidate, shortlist } from "../regret/candidate.ts";
import { learnSchedule } from "../regret/learn-schedule.ts";
import { carried } from "../regret/policy.ts";
import { bestPolicy, policiesFrom, type RaceInput } from "../regret/policy-race.ts";
import { TYPES, typesToExamine } from "../simulation/own-types.ts";
import type { Simulator } from "../simulation/simulator.ts";
import { exactTypes, type TypeLead, type TypeTally } from "./own-types.ts";

export interface TrainingInput extends RaceInput {
  leads: TypeLead[];
  precision?: number;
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
const SHARES = { schedule: 0.55, types: 0.25, finalists: 0.1, policies: 0.1 };
/** What is left of those shares once the schedule plainly gains. It remains only to pick a witness. */
const ONCE_PLAIN = 0.125;
const FINALISTS = 4;

export function trainPolicy(simulator: Simulator, asked: TrainingInput): Training {
  const { claim, group, seed, coins } = asked;
  const { market } = simulator;
  const random = randomStream(mix(seed, 3));
  simulator.playUsually(claim);
  const responder = new BestResponseByType(simulator, claim, coins, seed);
  const {
    schedule,
    windows = [],
    isOnlyAnswer = false,
    isPlain = false,
  } = learnSchedule(simulator, { ...asked, effort: SHARES.schedule * asked.effort }, random) ?? {};
  const effort = isPlain ? ONCE_PLAIN * asked.effort : asked.effort;
  const input = { ...asked, effort };
  responder.trustsHints = isOnlyAnswer;
  // No other way to bid could add to a settled schedule more than a short race could tell.
  const settled = isPlain ? schedule : undefined;
  if (settled) simulator.tryOnly(group.agents[0], () => false);

  const { usual, unusual, componentsLeft } = typesToExamine(simulator, group, random);
  const special: TypeLead[] = [...input.leads, ...windows, ...unusual];
  const share = SHARES.types + (schedule ? 0 : SHARES.schedule);
  const each = (share * effort) / (usual.length + special.length);
  const examine = ({ agent, type: spec, move }: TypeLead) => {
    const type = Valuation.from(spec);
    const own = schedule && scheduled(schedule, type, market.agents[agent]);
    // What gained at one profile, or for one type, may gain for others.
    const borrowed = settled ? [] : input.leads.map((lead) => carried(simulator, agent, lead, type));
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

  const policies = settled ? [{ schedule: settled }] : policiesFrom(simulator, input, common, rare, schedule);
  return {
    ...bestPolicy(simulator, { ...input, effort: SHARES.policies * effort }, policies),
    candidates: shortlist(
      [common, rare].flatMap((sort) => finalists(simulator, input, responder, sort, sort === rare)),
    ),
    points: common.map(({ agent, type, gains }) => ({
      value: scopeWorth(market.agents[agent], type),
      regret: average(gains),
    })),
    complete: false,
    asked: responder.asked,
    tried: responder.tried,
    types: common.length + rare.length,
    componentsLeft,
  };
}

/** Where her types and her rivals' are few, each of hers is searched against them all. */
export function trainListedPolicy(
  simulator: Simulator,
  input: TrainingInput & { depth: DepthName },
): Training {
  const { claim, group, depth, leads } = input;
  const [agent] = group.agents;
  const hints = leads.flatMap(({ move }) => move ?? []);
  const to = simulator.market.agents[agent].prior.size;
  const anchors: Anchor[] = [];
  const { regret: _, ...tally } = exactTypes(simulator, { claim, agent, depth, hints, from: 0, to }, anchors);
  return {
    ...tally,
    ...bestPolicy(simulator, { ...input, effort: 0 }, [{ anchors, proportional: false }]),
    candidates: tally.candidates.map((candidate) => ({ ...candidate, clear: true })),
    complete: false,
    types: to,
    componentsLeft: 0,
  };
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
    if (!(marked(gains) > least + given / 2)) return [];
    const clear = looksPositive(gains, 6);
    return [
      { gain: marked(gains), evidence: evaluator.evidence, unusual, clear, swept: responder.trustsHints },
    ];
  });
}

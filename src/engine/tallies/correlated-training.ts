// Chooses what each own type should do, where her type says something of her rivals'. No type can be put in
// another market, so each learns from the markets in which she had a type near it.
import { effortSpent, spend } from "../../common/effort.ts";
import { firstItems } from "../../market/bundle.ts";
import { keyOfType } from "../../market/formulas/formula-types.ts";
import { BidLog } from "../../market/joint/bid-log.ts";
import { type Agent, jointOf, scopeWorth } from "../../market/market.ts";
import type { Valuation } from "../../market/valuation.ts";
import { mix, randomStream } from "../../numerics/random.ts";
import { stratifiedWorld, type World } from "../../play/worlds.ts";
import { BestResponseByType } from "../regret/best-response-by-type.ts";
import { learnSchedule } from "../regret/learn-schedule.ts";
import { distanceBetween } from "../regret/policy.ts";
import { bestPolicy, policiesFrom } from "../regret/policy-race.ts";
import type { Simulator } from "../simulation/simulator.ts";
import type { Training, TrainingInput } from "./policy-training.ts";

const POOL = { least: 1024, most: 2 ** 16, share: 0.1 };
const SHARES = { schedule: 0.55, types: 0.25, policies: 0.1 };
const MOST_BANDS = 24;
const TYPES_A_BAND = 2;
/** Plays that one type's search takes in each of its markets, roughly. */
const PLAYS = 20;

export function trainCorrelatedPolicy(simulator: Simulator, input: TrainingInput): Training {
  const { claim, group, seed, coins, effort } = input;
  const { market } = simulator;
  const [agent] = group.agents;
  simulator.playUsually(claim);
  const start = effortSpent();
  const worlds: World[] = [];
  while (
    worlds.length < POOL.least ||
    (worlds.length < POOL.most && effortSpent() - start < POOL.share * effort)
  )
    worlds.push(stratifiedWorld(market, mix(seed, 4), worlds.length, coins));
  const worldCost = simulator.prepared.cost + (effortSpent() - start) / worlds.length;
  // A log has few markets however often they are drawn, and narrow bands would learn them by heart.
  const joint = jointOf(market);
  const distinct = Math.min(
    worlds.length,
    joint instanceof BidLog ? joint.auctionsFor("fit").flat().length : Infinity,
  );
  const bands = Math.min(MOST_BANDS, Math.ceil(Math.cbrt(distinct) / 2));

  // What gained at single profiles is left out, since those include the markets that she is to be tested on.
  const scheduling = { ...input, leads: [], effort: SHARES.schedule * effort };
  const { schedule } =
    learnSchedule(simulator, scheduling, randomStream(mix(seed, 3)), { worlds, bands }) ?? {};

  const responder = new BestResponseByType(simulator, claim, coins, seed);
  const ownIn = ({ profile }: World) => profile[agent];
  const types = spreadOver(worlds.map(ownIn), TYPES_A_BAND * bands, market.agents[agent]);
  const count = Math.max(
    16,
    Math.min(worlds.length / bands, (SHARES.types * effort) / types.length / PLAYS / worldCost),
  );
  const examined = types.map((type) => {
    const distances = worlds.map((world) => distanceBetween(type, ownIn(world)));
    const reach = Float64Array.from(distances).sort()[Math.floor(worlds.length / bands) - 1];
    spend(100 * worlds.length);
    return responder.examineAmong(
      agent,
      type,
      worlds.filter((_, at) => distances[at] <= reach).slice(0, count),
    );
  });

  const policies = policiesFrom(simulator, input, examined, [], schedule);
  return {
    ...bestPolicy(simulator, { ...input, effort: SHARES.policies * effort }, policies),
    candidates: [],
    points: [],
    complete: false,
    asked: responder.asked,
    tried: responder.tried,
    types: types.length,
    componentsLeft: 0,
  };
}

/** Up to `count` of the types, evenly spread by their worth, and each once. */
function spreadOver(types: readonly Valuation[], count: number, agent: Agent): Valuation[] {
  const distinct = [...new Map(types.slice(0, POOL.least).map((type) => [keyOfType(type), type])).values()];
  distinct.sort((a, b) => scopeWorth(agent, a) - scopeWorth(agent, b));
  return [
    ...new Set(firstItems(count).map((at) => distinct[Math.floor(((at + 0.5) * distinct.length) / count)])),
  ];
}

// The work that is done away from the main thread. A task's input and output are JSON, and its output
// depends on its scenario and input alone, so it may be run anywhere, twice, or read from a checkpoint.

import type { Estimates } from "../../market/estimates.ts";
import type { RarePath } from "../../play/rare-paths.ts";
import { type Limited, type RunLimit, withinRuns } from "../../play/run-limit.ts";
import type { BidderClass } from "../../results/solution.ts";
import { huntMarkets } from "../counterexamples/hunt.ts";
import type { Counterexample } from "../counterexamples/inspect.ts";
import { present } from "../counterexamples/present.ts";
import { diagnose } from "../diagnosis/diagnose.ts";
import { baselineBids } from "../equilibrium/baseline-bids.ts";
import { bidderClasses } from "../equilibrium/classes.ts";
import { responses } from "../equilibrium/responses.ts";
import { PreparedMechanism, type ScenarioCode } from "../simulation/prepared-mechanism.ts";
import { Simulator } from "../simulation/simulator.ts";
import { contrasts } from "../tallies/contrasts.ts";
import { trainCorrelatedPolicy } from "../tallies/correlated-training.ts";
import { learning } from "../tallies/learning.ts";
import { exactTypes, nominateType, policyGains } from "../tallies/own-types.ts";
import { pilot } from "../tallies/pilot.ts";
import { trainListedPolicy, trainPolicy } from "../tallies/policy-training.ts";
import { type ProfileInput, profiles } from "../tallies/profiles.ts";
import { TruthfulWatch, truthful, type Wanted } from "../tallies/truthful-watch.ts";
import { wholeGame } from "../tallies/whole-game.ts";
import { confirm } from "../witness/confirm.ts";
import { scanPlay, survivesScan } from "../witness/scan.ts";
import { replay } from "../witness/witness.ts";

export interface TaskContext {
  code: ScenarioCode;
  /** The mechanism prepared for the scenario's market. */
  prepared(estimates?: Estimates): PreparedMechanism;
}

function onSimulator<Input, Output>(stage: (simulator: Simulator, input: Input) => Output) {
  return (
    context: TaskContext,
    input: Input & { solution?: readonly BidderClass[]; estimates?: Estimates },
  ) => {
    const simulator = new Simulator(context.prepared(input.estimates));
    simulator.solution = input.solution ?? [];
    return stage(simulator, input);
  };
}

/** For a stage that plays deviations or reads payments: what it met on the way comes back with it. */
function metered<Input, Output>(stage: (simulator: Simulator, input: Input) => Output) {
  return onSimulator((simulator, input: Input & { rarePaths?: RarePath[] }) => {
    simulator.follow(input.rarePaths);
    const tally = stage(simulator, input);
    const { largest, forgiven, refusals, game } = simulator;
    const asked = game.players.reduce((bits, { everAsked }) => bits | everAsked, 0);
    return {
      tally,
      runs: simulator.runs,
      largest,
      forgiven,
      refusals,
      asked,
      sawFractions: game.sawFractions,
    };
  });
}

function watchedProfiles(simulator: Simulator, input: ProfileInput & { wanted?: Wanted }) {
  const watch = input.wanted && new TruthfulWatch(simulator, input.wanted);
  return { groups: profiles(simulator, input, watch), truthful: watch?.total() };
}

export const STAGES = {
  pilot: onSimulator(pilot),
  truthful: metered(truthful),
  profiles: metered(watchedProfiles),
  wholeGame: metered(wholeGame),
  contrasts: metered(contrasts),
  exactTypes: metered(exactTypes),
  trainPolicy: metered(trainPolicy),
  trainListedPolicy: metered(trainListedPolicy),
  trainCorrelatedPolicy: metered(trainCorrelatedPolicy),
  nominateType: metered(nominateType),
  policyGains: metered(policyGains),
  bidderClasses: metered(bidderClasses),
  responses: metered(responses),
  confirm: metered(confirm),
  scanPlay: metered(scanPlay),
  baselineBids: onSimulator(baselineBids),
  diagnose: onSimulator(diagnose),
  present: onSimulator(present),
  replay: onSimulator(replay),
  learning: onSimulator(learning),
  hunt: ({ code }: TaskContext, input: Parameters<typeof huntMarkets>[1]) => huntMarkets(code, input),
  scanFind: ({ code }: TaskContext, { market, evidence }: Counterexample) =>
    survivesScan(new Simulator(new PreparedMechanism(code, market)), evidence),
};

export type Stage = keyof typeof STAGES;
export type InputOf<Name extends Stage> = Parameters<(typeof STAGES)[Name]>[1];
export type OutputOf<Name extends Stage> = ReturnType<(typeof STAGES)[Name]>;

export type MeteredStage = {
  [Name in Stage]: OutputOf<Name> extends { tally: unknown } ? Name : never;
}[Stage];

export interface Task<Name extends Stage = Stage> {
  stage: Name;
  input: InputOf<Name>;
  /** With it, the output comes as a `Limited`. */
  limit?: RunLimit;
}

export function perform<Name extends Stage>(
  context: TaskContext,
  { stage, input, limit }: Task<Name>,
): OutputOf<Name> | Limited<OutputOf<Name>> {
  const stages: { [Each in Stage]: (context: TaskContext, input: InputOf<Each>) => OutputOf<Each> } = STAGES;
  const work = () => stages[stage](context, input);
  return limit ? withinRuns(limit, work) : work();
}

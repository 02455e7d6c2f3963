// The work that is done away from the main thread. A task's input and output are JSON, and its output
// depends on its scenario and input alone, so it may be run anywhere, twice, or read from a checkpoint.
import { Bench } from "./bench.ts";
import type { Parts, Setup } from "./setup.ts";
import { confirm } from "./stages/confirm.ts";
import { huntMarkets } from "./stages/hunt.ts";
import { learning } from "./stages/learning.ts";
import { outcomes } from "./stages/outcomes.ts";
import { present } from "./stages/present.ts";
import { profiles } from "./stages/profiles.ts";
import { survey } from "./stages/survey.ts";
import { exactTypes, sampledTypes } from "./stages/types.ts";
import { welfare } from "./stages/welfare.ts";
import { replay } from "./witness/witness.ts";

export interface Workplace {
  parts: Parts;
  /** The mechanism prepared for the scenario's market. */
  setup(): Setup;
}

function onBench<Input, Output>(stage: (bench: Bench, input: Input) => Output) {
  return (workplace: Workplace, input: Input) => stage(new Bench(workplace.setup()), input);
}

const STAGES = {
  survey: onBench(survey),
  welfare: onBench(welfare),
  outcomes: onBench(outcomes),
  profiles: onBench(profiles),
  exactTypes: onBench(exactTypes),
  sampledTypes: onBench(sampledTypes),
  confirm: onBench(confirm),
  present: onBench(present),
  replay: onBench(replay),
  learning: onBench(learning),
  hunt: ({ parts }: Workplace, input: Parameters<typeof huntMarkets>[1]) => huntMarkets(parts, input),
};

export type Stage = keyof typeof STAGES;
export type InputOf<Name extends Stage> = Parameters<(typeof STAGES)[Name]>[1];
export type OutputOf<Name extends Stage> = ReturnType<(typeof STAGES)[Name]>;

export interface Task<Name extends Stage = Stage> {
  stage: Name;
  input: InputOf<Name>;
}

export function perform<Name extends Stage>(
  workplace: Workplace,
  { stage, input }: Task<Name>,
): OutputOf<Name> {
  const stages: { [Each in Stage]: (workplace: Workplace, input: InputOf<Each>) => OutputOf<Each> } = STAGES;
  return stages[stage](workplace, input);
}

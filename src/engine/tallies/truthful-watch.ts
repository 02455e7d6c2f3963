// Welfare and the claims about single outcomes, measured on the same runs.
import type { Claim } from "../../play/mechanism.ts";
import { sampledWorld, type World, worldInTurn } from "../../play/worlds.ts";
import { forEachWorld, type Shard, type Span } from "../simulation/markets.ts";
import type { Simulator } from "../simulation/simulator.ts";
import { playWatched, type Watcher } from "../simulation/watcher.ts";
import { type OutcomeTally, OutcomeWatcher } from "./outcomes.ts";
import { type WelfareTally, WelfareWatcher } from "./welfare-shortfall.ts";

/** The positions at which each is to be measured. */
export interface Wanted {
  welfare?: Span;
  outcomes?: Span & { claims: Claim[] };
}

export interface TruthfulTally {
  welfare: WelfareTally;
  breaches: OutcomeTally;
}

export class TruthfulWatch implements Watcher {
  private readonly wanted: Wanted;
  private readonly welfare: WelfareWatcher;
  private readonly outcomes: OutcomeWatcher;
  private measures = false;
  private checks = false;

  constructor(simulator: Simulator, wanted: Wanted) {
    this.wanted = wanted;
    this.welfare = new WelfareWatcher(simulator);
    this.outcomes = new OutcomeWatcher(simulator, wanted.outcomes?.claims ?? []);
  }

  begin(world: World, position: number): void {
    this.measures = covers(this.wanted.welfare, position);
    this.checks = covers(this.wanted.outcomes, position);
    if (this.measures) this.welfare.begin(world, position);
    if (this.checks) this.outcomes.begin(world);
  }

  afterRun(chance: number): void {
    if (this.measures) this.welfare.afterRun(chance);
    if (this.checks) this.outcomes.afterRun();
  }

  end(): void {
    if (this.measures) this.welfare.end();
  }

  total(): TruthfulTally {
    return { welfare: this.welfare.tally, breaches: this.outcomes.total() };
  }
}

function covers(span: Span | undefined, position: number): boolean {
  return span !== undefined && position >= span.from && position < span.to;
}

/** Outcomes are checked on independent draws. Welfare alone may take the auctions of a log in turn. */
export function truthful(
  simulator: Simulator,
  input: Shard & Wanted & { atBaseline?: boolean },
): TruthfulTally {
  if (input.atBaseline) simulator.playBaseline();
  const watch = new TruthfulWatch(simulator, input);
  const visit = (world: World, position: number) => playWatched(simulator, world, position, watch);
  forEachWorld(simulator, input, visit, input.outcomes ? sampledWorld : worldInTurn);
  return watch.total();
}

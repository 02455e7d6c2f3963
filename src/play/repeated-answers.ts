import { spend } from "../common/effort.ts";
import { Fault } from "../common/errors.ts";
import type { Bundle } from "../market/bundle.ts";
import { type Branches, UNREPEATABLE } from "./branches.ts";

interface Given {
  agent: number;
  /** Undefined if the query failed, which the mechanism may have caught. */
  answer: Bundle | undefined;
  effort: number;
  /** The forks that the run had passed. */
  depth: number;
}

/**
 * The truthful answers to the offers and requests of the last run. The next leaf of a walk is the same run as far as
 * the fork where they part, so until then nobody need be asked again.
 */
export class RepeatedAnswers {
  private readonly branches: Branches;
  private readonly given: Given[] = [];
  private count = 0;
  private next = 0;

  constructor(branches: Branches) {
    this.branches = branches;
  }

  /** Before a run that has this many forks in common with the last; or -1 for one that may differ from the start. */
  begin(shared: number): void {
    while (this.count > 0 && this.given[this.count - 1].depth > shared) this.count--;
    this.next = 0;
  }

  /** Undefined where she must be asked. */
  recall(agent: number): Bundle | undefined {
    if (this.next === this.count) this.add(agent);
    const given = this.given[this.next++];
    if (given.agent !== agent) throw new Fault(UNREPEATABLE);
    // Samples are sized for runs that ask everyone.
    spend(given.effort);
    return given.answer;
  }

  /** The answer that could not be recalled. */
  keep(answer: Bundle, effort: number): void {
    const given = this.given[this.next - 1];
    given.answer = answer;
    given.effort = effort;
  }

  private add(agent: number): void {
    this.given[this.count] ??= { agent, answer: undefined, effort: 0, depth: 0 };
    const given = this.given[this.count++];
    given.agent = agent;
    given.answer = undefined;
    given.effort = 0;
    given.depth = this.branches.depth;
  }
}

import { Fault } from "../common/errors.ts";

/** Thrown when a tree is too large to walk, or has a coin with endless outcomes. */
export class TooManyBranches extends Error {
  override readonly name = "TooManyBranches";
}

export const UNREPEATABLE =
  "the same types, answers and coins gave two different runs. " +
  "A mechanism must take all its randomness from `coins`, and no run may depend on an earlier one";

export type Path = readonly (readonly [taken: number, width: number])[];

/**
 * Walks a game tree by replaying the mechanism once for each leaf, like an odometer: a run follows the
 * path so far, and takes the first branch wherever it goes deeper.
 */
export class Branches {
  private readonly taken: number[] = [];
  private readonly widths: number[] = [];
  /** The forks of the path so far. */
  known = 0;
  private following = false;
  /** The forks passed in the current run. */
  depth = 0;
  /** The forks that the next run has in common with the last, or -1 where that was no run of this walk. */
  shared = -1;
  private resumed = false;

  restart(): void {
    this.known = 0;
    this.depth = 0;
    this.shared = -1;
    this.following = this.resumed = false;
  }

  /** The branch to take, of `width`, at the next fork. */
  fork(width: number): number {
    const depth = this.depth++;
    if (depth === this.known) {
      this.known++;
      this.taken[depth] = 0;
      this.widths[depth] = width;
    } else if (this.widths[depth] !== width) {
      if (!this.following) throw new Fault(UNREPEATABLE);
      return Math.min(this.taken[depth], width - 1);
    }
    return this.taken[depth];
  }

  /** Moves to the next leaf, if there is one. */
  advance(): boolean {
    this.depth = 0;
    for (; this.known > 0; this.known--) {
      const last = this.known - 1;
      if (++this.taken[last] === this.widths[last]) continue;
      this.shared = this.resumed ? -1 : last;
      this.resumed = false;
      return true;
    }
    return false;
  }

  /** The current leaf, to come back to with `follow`. */
  path(): [taken: number, width: number][] {
    return this.taken.slice(0, this.known).map((taken, depth) => [taken, this.widths[depth]]);
  }

  takenAt(depth: number): number {
    return this.taken[depth];
  }

  /** The run may be another by now, with other coins. Any way that they fall is then as good. */
  follow(path: Path): void {
    this.resume(path);
    this.following = true;
  }

  /** Goes to a leaf of the same tree. */
  resume(path: Path): void {
    this.restart();
    this.resumed = true;
    for (; this.known < path.length; this.known++) {
      this.taken[this.known] = path[this.known][0];
      this.widths[this.known] = path[this.known][1];
    }
  }
}

/** By name, since it may have crossed from another thread. */
export function isTooManyBranches(error: unknown): error is TooManyBranches {
  return error instanceof Error && error.name === "TooManyBranches";
}

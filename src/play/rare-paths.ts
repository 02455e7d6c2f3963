// Tilting reaches rare flips and the ends of ranges. One ticket in a million, or one order of a deck, has to
// be found first, and is then followed as a path.

/** How the nth coin of a name fell: 0 or 1, an option's position, or a number. */
export interface Toss {
  name: string;
  turn: number;
  outcome: number;
}

/** The tosses that together bring on a large payment. */
export type RarePath = Toss[];

/** Of the tilted runs. */
const FOLLOWING = 0.25;

/** Tilted coins as a mixture: most runs fall as usual, and the rest follow one of the paths. */
export class PathFollower {
  private readonly outcomes: Map<string, number[]>[];
  /** For each path: the current run's chance when following it, over its true chance. */
  private readonly ratios: number[];
  private followed = -1;

  constructor(paths: readonly RarePath[]) {
    this.ratios = paths.map(() => 1);
    this.outcomes = paths.map((path) => {
      const byName = new Map<string, number[]>();
      for (const { name, turn, outcome } of path)
        byName.set(name, Object.assign(byName.get(name) ?? [], { [turn]: outcome }));
      return byName;
    });
  }

  /** `choice` is a uniform number, or 1 for a run that follows no path. */
  begin(choice: number): void {
    this.followed = choice < FOLLOWING ? Math.floor((choice / FOLLOWING) * this.ratios.length) : -1;
    this.ratios.fill(1);
  }

  /** How the path being followed has this coin fall, if it speaks of it. */
  target(name: string, turn: number): number | undefined {
    return this.outcomes[this.followed]?.get(name)?.[turn];
  }

  /** `ratioFor` gives this toss's ratio under a path's target; with none, that of the usual tilt. */
  note(name: string, turn: number, ratioFor: (target: number | undefined) => number): void {
    for (const [path, outcomes] of this.outcomes.entries())
      this.ratios[path] *= ratioFor(outcomes.get(name)?.[turn]);
  }

  /** The ratio of the whole mixture, given that of the usual tilt. */
  mixed(usual: number): number {
    const { ratios } = this;
    return (1 - FOLLOWING) * usual + (FOLLOWING * ratios.reduce((sum, ratio) => sum + ratio)) / ratios.length;
  }
}

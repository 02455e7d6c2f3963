import type { Random } from "../numerics/random.ts";
/** How hard a search looks. */
export interface Depth {
  /** Evenly spread reports that a line search starts from. */
  grid: number;
  /** Reports tried along one line. */
  line: number;
  /** With several numbers: how many lines in a row may gain nothing before the rest are given up. */
  patience: number;
  /** Plays spent on fresh starts, and two more for each line that there is. */
  restarts: number;
  /** Where her utility is smooth: the starts of gradient ascent in each of its rounds. */
  starts: number;
  /** A query with at most this many options has every answer tried. */
  options: number;
  /** Runs that a walk over her answers may take, for each run of truthful play. */
  answers: number;
  /** Whether every legal bid and report is tried, where they are few. */
  everyReport: boolean;
  /** A tie may bring on a coin, whose gains take many runs to confirm. */
  avoidsTies: boolean;
}

const QUICK: Depth = {
  grid: 6,
  line: 44,
  patience: 14,
  restarts: 64,
  starts: 8,
  options: 4,
  answers: 96,
  everyReport: false,
  avoidsTies: false,
};
const EVERY_ANSWER = { options: 14, answers: 2 ** 15, everyReport: true };

/** Not by a spread, which would give each a hidden class of its own. */
export function depthLike(depth: Depth, changes: Partial<Depth>): Depth {
  return Object.assign({}, depth, changes);
}

const quickBut = (changes: Partial<Depth>) => depthLike(QUICK, changes);

export const DEPTHS = {
  /** Where runs are scarce, and another market tells more than a closer look. */
  brief: quickBut({ grid: 3, line: 16, patience: 4, restarts: 0, starts: 1, avoidsTies: true }),
  /** Where it has been seen that her best report lies beside a rival's. */
  sparse: quickBut({ grid: 2, line: 10, patience: 4, restarts: 0, starts: 1, avoidsTies: true }),
  quick: quickBut({}),
  /** Enough for a proof, where her legal answers are few. */
  complete: quickBut(EVERY_ANSWER),
  thorough: quickBut({ grid: 48, line: 240, patience: 64, restarts: 700, starts: 48, ...EVERY_ANSWER }),
  /** For a second look at one candidate, where her answers may be too many. */
  close: quickBut({ grid: 24, line: 120, patience: 64, restarts: 300, starts: 16, options: 6, answers: 512 }),
};

export type DepthName = keyof typeof DEPTHS;

/** What a search needs beside the decision problem. */
export interface SearchSettings {
  depth: Depth;
  random: Random;
  prices: readonly number[];
  /** How many further reports to try, where no other search of this profile will bring other points. */
  finePoints: number;
}

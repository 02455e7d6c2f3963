/** How hard a search looks. */
export interface Depth {
  /** Evenly spread reports that a line search starts from. */
  grid: number;
  /** Reports tried along one line. */
  line: number;
  /** Reports tried in all, when a valuation has several numbers. */
  reports: number;
  /** A query with at most this many options has every answer tried. */
  options: number;
  /** Runs that a walk over her answers may take, for each run of truthful play. */
  answers: number;
}

const QUICK: Depth = { grid: 6, line: 44, reports: 150, options: 4, answers: 96 };
const EVERY_ANSWER = { options: 14, answers: 2 ** 15 };

export const DEPTHS = {
  quick: QUICK,
  /** Enough for a proof, where no report is asked for. */
  complete: { ...QUICK, ...EVERY_ANSWER },
  thorough: { grid: 48, line: 240, reports: 1200, ...EVERY_ANSWER },
  /** For a second look at one candidate, where her answers may be too many. */
  close: { grid: 24, line: 120, reports: 600, options: 6, answers: 512 },
} satisfies Record<string, Depth>;

export type DepthName = keyof typeof DEPTHS;

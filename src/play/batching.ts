/** The outcomes of many runs: by run, agent and item, and by run and agent. */
export interface Cleared {
  allocation: Float64Array;
  payments: Float64Array;
  fractional: boolean;
}

/**
 * What a mechanism offers that is better asked for many runs at once, as one in another process is. Such a
 * mechanism asks each agent for one report, and for nothing else.
 */
export interface Batching {
  /** The effort of a run that is played as a game. */
  cost: number;
  /** Rehearses some work as often as it takes to fetch every outcome that the work needs. */
  prefetch(work: () => void): void;
  /** Present where it has no coins, and reads only what each item alone is said to be worth. */
  arrays?: {
    /** The effort of one run. */
    cost: number;
    /** `reports` goes by run, agent and item. */
    clear(reports: Float64Array): Cleared;
  };
}

import { Leeway } from "./leeway.ts";

/** How many of the latest withdrawals are remembered. A power of two. */
export const REMEMBERED = 8;

/** The truthful bids that may be repeated without asking. From one run to the next, nearly all are such. */
export class StandingBids {
  /** By agent, or -1 where she must be asked. */
  readonly amounts: Float64Array;
  withdrawals = 0;
  /** For the agent whom the current run is played for. */
  readonly leeway = new Leeway();
  private readonly latest = new Int32Array(REMEMBERED);

  constructor(agents: number) {
    this.amounts = new Float64Array(agents).fill(-1);
  }

  withdraw(agent: number): void {
    if (this.amounts[agent] < 0) return;
    this.amounts[agent] = -1;
    this.latest[this.withdrawals++ & (REMEMBERED - 1)] = agent;
  }

  /** Whose bid that withdrawal was, counting from 0. */
  withdrawn(withdrawal: number): number {
    return this.latest[withdrawal & (REMEMBERED - 1)];
  }
}

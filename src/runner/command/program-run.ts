// What the mechanisms that run in another process share.
import * as z from "zod";
import { spend } from "../../common/effort.ts";
import type { Batching } from "../../play/batching.ts";
import { type Round, refuse } from "../../play/mechanism.ts";
import { type AnyProtocol, currentCache } from "./outcome-cache.ts";
import { settle } from "./settle.ts";

/** What a run costs through a pipe and a short Python script. Budgets cannot follow the real time. */
export const EFFORT = { run: 30_000, number: 3000 };

export const statedCost = z
  .number()
  .min(100, "It is the nanoseconds of one run, so 100 or more: 2e7 for 50 runs a second")
  .optional();

/** With `coins`, every run gets a seed. */
export function runProgram(protocol: AnyProtocol, coins: boolean, round: Round): void {
  const cache = currentCache();
  const reports = round.agents.map((agent) => agent.report());
  spend(reports.reduce((effort, { numbers }) => effort + EFFORT.number * numbers.length, 0));
  // A run that was given no seed cannot have used one, so it is exact. A seed is a continuous coin.
  let answer = coins ? undefined : cache.answer(protocol, { reports });
  if (!answer || "needs" in answer) {
    const seed = Math.floor(round.coins.uniform("the command's seed") * 2 ** 53);
    answer = cache.answer(protocol, { reports, seed });
  }
  if ("refuse" in answer) refuse(answer.refuse);
  if ("moves" in answer) settle(answer, round);
}

export function batchingFor({ protocol }: { protocol: AnyProtocol }): Batching {
  return {
    cost: Math.max(EFFORT.run, protocol.cost),
    prefetch: (work) => currentCache().prefetch(protocol, work),
    arrays:
      "place" in protocol
        ? { cost: protocol.cost, clear: (reports) => currentCache().clear(protocol, reports) }
        : undefined,
  };
}

// What a baseline keeps of a run: verdicts and regrets. Names are values, never keys, so any text will do.
import * as z from "zod";
import { inClaimOrder, isClaim } from "../claims/index.ts";
import type { Claim } from "../play/mechanism.ts";
import { type Regret, type ScenarioResult, VERDICTS } from "../results/format.ts";

export const BASELINE_VERSION = 1;

const regretSchema = z.strictObject({
  agent: z.string(),
  mean: z.number(),
  /** Exact results have `max`, and sampled ones `interval`. */
  max: z.number().optional(),
  interval: z.tuple([z.number(), z.number()]).optional(),
});

const claimSchema = z.strictObject({
  claim: z.custom<Claim>((name) => typeof name === "string" && isClaim(name), "Expected the name of a claim"),
  verdict: z.enum(VERDICTS),
  /** The verdict is not the one expected, and was accepted even so. */
  unmet: z.literal(true).optional(),
  regret: z.array(regretSchema).optional(),
});

export const entrySchema = z.strictObject({
  name: z.string(),
  /** From the baseline's folder. It tells a scenario that is gone from one that was not asked for. */
  file: z.string(),
  method: z.enum(["exact", "sampled"]),
  claims: z.array(claimSchema),
});

export type RegretEntry = z.infer<typeof regretSchema>;
export type ClaimEntry = z.infer<typeof claimSchema>;
export type Entry = z.infer<typeof entrySchema>;

const DIGITS = { exact: 12, sampled: 5 };

export function entryOf({ name, method, claims }: ScenarioResult, file: string): Entry {
  const entries = inClaimOrder(Object.keys(claims)).flatMap((claim): ClaimEntry[] => {
    const result = claims[claim];
    if (!result) return [];
    const { verdict, met, agents } = result;
    return [{ claim, verdict, unmet: met === false || undefined, regret: agents && regretsOf(agents) }];
  });
  return { name, file, method, claims: entries };
}

/** Agents who took turns share their figures, which are kept once. */
function regretsOf(agents: Record<string, Regret>): RegretEntry[] {
  const deviators = new Map(Object.entries(agents).map(([id, regret]) => [regret.pooled ?? id, regret]));
  return [...deviators].map(([agent, { mean, max, interval }]) => {
    const rounded = (amount: number) => Number(amount.toPrecision(interval ? DIGITS.sampled : DIGITS.exact));
    if (!interval) return { agent, mean: rounded(mean), max: rounded(max) };
    return { agent, mean: rounded(mean), interval: [rounded(interval[0]), rounded(interval[1])] };
  });
}

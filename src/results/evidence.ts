// Deviations and counterexamples as plain data, which crosses threads and is stored in results.json.
import * as z from "zod";
import { valuationSpec } from "../market/spec.ts";
import type { ValuationSpec } from "../market/valuation.ts";
import type { Schedule } from "../search/schedule.ts";
import type { Script } from "../search/script.ts";
import { claimName } from "./scenario.ts";

const index = z.int().nonnegative();

export type Move = { strategy: string; label: string } | Script;

/** What one type does. Without a move she plays as usual. */
export interface Anchor {
  type: ValuationSpec;
  move?: Move;
}

/** Each type follows a schedule, or copies the nearest anchor: to the letter, or in proportion to her values. */
export type Policy = { schedule: Schedule } | { anchors: Anchor[]; proportional: boolean };

const move = z.custom<Move>((given) => given instanceof Object);
const rivals = z.array(z.object({ agent: index, move }));
/** A coin seed, or the branch taken at each toss and their number. */
const tosses = z.union([z.number(), z.array(z.tuple([index, index]))]);

export const evidence = z.object({
  claim: claimName,
  /**
   * Who deviates: an agent alone, with an accomplice, under a second name as well, or with a shill. In a one-sided
   * market a shill is the auctioneer's, and `agent` only fills her place. `rivals` lie in both plays.
   */
  team: z
    .object({
      agent: index,
      partner: z.union([index, z.enum(["alias", "shill"])]).optional(),
      rivals: rivals.optional(),
    })
    .optional(),
  /** Everyone's type; or her own alone, for a claim that averages over the others'. */
  types: z.array(valuationSpec),
  /** In place of `types` and `moves`, where no single type of hers can be drawn again: a move for every type. */
  policy: z.custom<Policy>((given) => given instanceof Object).optional(),
  /** One for each of the team. */
  moves: z.array(move).optional(),
  /** For a claim that one outcome breaks: its coins. */
  tosses: tosses.optional(),
  /** For a claim that compares two outcomes: the deviating run. `team.rivals` and `tosses` are the truthful one's. */
  otherRun: z.object({ rivals, tosses }).optional(),
  /** Whether its seeded coins are tilted towards their rare outcomes. */
  tilted: z.literal(true).optional(),
  /** The rare paths that they follow. */
  rarePaths: z.array(z.array(z.object({ name: z.string(), turn: index, outcome: z.number() }))).optional(),
  /** The draws that it was measured on, the level of its test, and the largest amount that this allowed for. */
  sample: z
    .object({
      seed: z.number(),
      count: index,
      alpha: z.number(),
      everyCoin: z.boolean(),
      largest: z.number().optional(),
    })
    .optional(),
});

export type Evidence = z.infer<typeof evidence>;
export type Coalition = NonNullable<Evidence["team"]>;
export type Rivals = z.infer<typeof rivals>;
export type Tosses = z.infer<typeof tosses>;

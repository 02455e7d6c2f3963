// Deviations and counterexamples as plain data, which crosses threads and is stored in results.json.
import { z } from "zod";
import { valuationSpec } from "../market/spec.ts";
import type { Script } from "../search/script.ts";
import { claimName } from "./scenario.ts";

const index = z.int().nonnegative();

export type Move = { strategy: string; label: string } | Script;

export const evidence = z.object({
  claim: claimName,
  /** Who deviates: an agent, alone or with an accomplice, or under a second name as well. */
  team: z.object({ agent: index, partner: z.union([index, z.literal("alias")]).optional() }).optional(),
  /** Everyone's type; or her own alone, for a claim that averages over the others'. */
  types: z.array(valuationSpec),
  /** One for each of the team. */
  moves: z.array(z.custom<Move>((move) => move instanceof Object)).optional(),
  /** For a claim that one outcome breaks: a coin seed, or the branch taken at each toss and their number. */
  tosses: z.union([z.number(), z.array(z.tuple([index, index]))]).optional(),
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

import * as z from "zod";

const [number, text] = [z.number(), z.string()];

/** Why the truth is not best at a witness, her rivals' reports being held fixed. */
export const diagnosis = z.object({
  /** `allocation` when two of her reports break weak monotonicity, so that no payments could mend the rule. */
  cause: z.enum(["allocation", "payment"]),
  summary: text,
  /** Those two, in the scenario file's notation, with what each wins. */
  reports: z.array(z.object({ report: z.unknown(), wins: text })).optional(),
  /** With one number and a monotone rule: what Myerson's lemma would charge her truthful bid. */
  truthfulPayment: number.optional(),
  /** With one number, `wins` is her chance or share of what she values, and `should` is Myerson's payment. */
  curve: z
    .object({
      axis: text,
      wins: text,
      marks: z.array(z.object({ at: number, label: text })),
      points: z.array(z.object({ at: number, wins: number, pays: number, should: number.optional() })),
    })
    .optional(),
});

export type Diagnosis = z.infer<typeof diagnosis>;

// The options that m1-supply and m-add share.
import * as z from "zod";
import type { Coins } from "../../../play/mechanism.ts";

const price = z.number().nonnegative();

/** A zod record drops the key `__proto__`, so the entries are checked here and the object is kept. */
const prices = z
  .unknown()
  .check(({ value, issues }) => {
    if (typeof value !== "object" || value === null || Array.isArray(value)) {
      issues.push({
        code: "custom",
        input: value,
        message: "expected a price for each item, such as {a: 21, b: 20}",
      });
      return;
    }
    for (const [item, input] of Object.entries(value)) {
      if (price.safeParse(input).success) continue;
      const message = "a price must be a number, 0 or more";
      issues.push({ code: "invalid_type", expected: "number", input, path: [item], message });
    }
  })
  .meta({ type: "object", additionalProperties: { type: "number", minimum: 0 } }) as z.ZodType<
  Record<string, number>
>;

export const postedOptions = z.strictObject({
  prices: prices
    .optional()
    .describe("A price for each item that may trade, in place of the computed prices."),
  allocation: z
    .enum(["auto", "exact", "greedy"])
    .default("auto")
    .describe("The allocation that prices come from. auto is exact where that is in reach, and else greedy."),
  offer: z
    .enum(["scaled", "always"])
    .default("scaled")
    .describe("scaled makes each offer with chance q, so that half succeed. always makes every offer."),
  order: z
    .enum(["given", "reversed", "random"])
    .default("given")
    .describe("The order in which buyers are asked."),
});

export type PostedOptions = z.infer<typeof postedOptions>;

export function inOrder<Buyer>(
  buyers: readonly Buyer[],
  order: PostedOptions["order"],
  coins: Coins,
): readonly Buyer[] {
  if (order === "given") return buyers;
  return order === "reversed" ? buyers.toReversed() : coins.shuffle(buyers, "next buyer");
}

// The shape of results.json, as far as its readers rely on it. Keys that are not listed here pass unchecked.
import { z } from "zod";
import { CLAIMS } from "../play/claims.ts";

const { array, object } = z;
const [number, text, flag] = [z.number(), z.string(), z.boolean()];
const [texts, numbers] = [array(text), array(number)];
const interval = z.tuple([number, number]);
const index = z.int().nonnegative();
const byName = <Entry extends z.ZodType>(entry: Entry) => z.record(text, entry);

const distribution = z.union([
  number,
  object({ kind: z.literal("uniform"), low: number, high: number }),
  object({ kind: z.literal("discrete"), values: numbers.min(1), chances: numbers }).refine(
    ({ values, chances }) => values.length === chances.length,
  ),
  object({ kind: z.literal("exponential"), mean: number }),
  object({ kind: z.literal("lognormal"), mu: number, sigma: number }),
  object({ kind: z.literal("normal"), mean: number, sd: number }),
]);

const shape = object({
  kind: z.enum(["value", "additive", "unitDemand", "xos", "xor"]),
  bundles: array(array(index)),
});

function hasEveryNumber({ kind, bundles, numbers }: z.infer<typeof shape> & { numbers: unknown[] }): boolean {
  return numbers.length === (kind === "value" ? 1 : kind === "xor" ? bundles.length : bundles.flat().length);
}

const valuation = shape.extend({ numbers }).refine(hasEveryNumber);
const component = shape.extend({ chance: number, numbers: array(distribution) }).refine(hasEveryNumber);

const market = object({
  kind: z.enum(["two-sided", "one-sided", "exchange"]),
  items: texts,
  agents: array(
    object({
      id: text,
      role: z.enum(["buyer", "seller", "trader"]),
      items: array(index),
      group: text,
      prior: array(component).min(1),
    }),
  ).min(1),
}).refine(({ items, agents }) =>
  agents.every((agent) =>
    [agent.items, ...agent.prior.flatMap(({ bundles }) => bundles)]
      .flat()
      .every((item) => item < items.length),
  ),
);

const amounts = byName(number);
const writtenType = z.union([
  object({ value: number }).strict(),
  object({ additive: amounts }).strict(),
  object({ unitDemand: amounts }).strict(),
  object({ xos: array(amounts) }).strict(),
  object({ xor: array(object({ items: texts, value: number })) }).strict(),
]);

const ending = { holds: texts, pays: number, utility: number };

const play = object({
  steps: array(object({ kind: text, agent: text.optional(), text, result: text.optional() })),
  outcome: array(object({ agent: text, ...ending })),
  othersInvolved: number.optional(),
  surplus: number,
  utility: number.optional(),
  lottery: array(
    object({ when: text.optional(), others: number.optional(), chance: number, value: number, ...ending }),
  ).optional(),
});

const alternatives = z.discriminatedUnion("kind", [
  object({
    kind: z.literal("reports"),
    axis: text,
    truth: number,
    chosen: number,
    points: array(object({ at: number, utility: number })),
  }),
  object({
    kind: z.literal("answers"),
    question: text,
    points: array(object({ answer: text, utility: number, truthful: flag, chosen: flag })),
  }),
]);

const witness = object({
  agent: text.optional(),
  gain: number,
  interval: interval.optional(),
  samples: number.optional(),
  types: byName(writtenType),
  deviation: object({ strategy: text, description: text }).optional(),
  partner: text.optional(),
  truthful: play.optional(),
  deviating: play.optional(),
  partsAt: number.optional(),
  alternatives: alternatives.optional(),
  evidence: object({
    claim: z.enum(CLAIMS),
    team: object({ agent: index, partner: z.union([index, z.literal("alias")]).optional() }).optional(),
    types: array(valuation),
    moves: array(object({})).optional(),
  }).optional(),
});

const claim = object({
  verdict: z.enum(["proved", "supported", "violated", "inconclusive"]),
  expected: z.enum(["holds", "violated"]).optional(),
  met: flag.optional(),
  summary: text,
  bound: object({ gain: number.optional(), frequency: number.optional(), confidence: number }).optional(),
  agents: byName(
    object({ max: number, mean: number, interval: interval.optional(), pooled: text.optional() }),
  ).optional(),
  witness: witness
    .extend({ small: object({ market, prices: amounts.optional(), summary: text, witness }).optional() })
    .optional(),
  byType: array(object({ agent: text, value: number, regret: number })).optional(),
  spread: object({
    agent: text,
    bands: array(object({ from: number, to: number, share: number })),
  }).optional(),
  convergence: object({
    agent: text,
    points: array(object({ markets: number, mean: number, interval })),
  }).optional(),
});

const choice = object({ name: text, options: byName(z.unknown()) });

const scenarioResult = object({
  name: text,
  method: z.enum(["exact", "sampled"]),
  mechanism: object({ name: text, declares: array(z.enum(CLAIMS)), ratio: number.optional(), notes: texts }),
  prices: byName(number).optional(),
  priceErrors: byName(number).optional(),
  offerChances: array(object({ items: texts, chance: number })).optional(),
  excluded: array(object({ item: text, reason: text })).optional(),
  welfare: object({
    mechanism: number,
    optimal: number,
    ratio: number.optional(),
    gainFromTrade: number,
    surplus: number,
    intervals: object({
      mechanism: interval,
      optimal: interval,
      gainFromTrade: interval,
      ratio: interval.optional(),
    }).optional(),
  }),
  claims: z.partialRecord(z.enum(CLAIMS), claim),
  strategies: array(
    object({ agent: text, strategy: text, variant: text, mean: number, interval: interval.optional() }),
  ),
  coverage: object({
    markets: number,
    searched: number,
    tried: texts,
    notTried: texts,
    statistics: object({ alpha: number, epsilon: number, intervals: text }).optional(),
  }),
  learning: object({
    rounds: number,
    agents: byName(object({ favourite: number, meanFactor: number })),
    points: array(object({ round: number, drift: number, welfare: number, truthfulWelfare: number })),
    welfareLost: number,
    summary: text,
  }).optional(),
  options: object({ seed: text, method: z.enum(["auto", "exact", "sampled"]), markets: number.optional() }),
  scenario: object({
    name: text,
    description: text,
    file: text.optional(),
    mechanism: choice,
    market,
    expect: byName(text),
    strategies: array(choice).optional(),
    baseline: array(object({ agents: array(index), strategy: choice })).optional(),
    sweep: object({ name: text, parameter: text, value: z.union([number, text]) }).optional(),
  }),
});

export const resultsSchema = object({
  scenarios: array(scenarioResult),
  failures: array(object({ name: text, message: text })).optional(),
});

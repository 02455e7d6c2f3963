// The scenario file, key by key. It checks every scenario, and scenario.schema.json is made from it.
import * as z from "zod";
import { CLAIMS } from "../claims/index.ts";
import { CLAIM_FILE, isOwnClaim } from "../common/claim-file.ts";
import { readNumber } from "../common/numerals.ts";
import { KIND_NAMES, KINDS } from "../market/valuations/index.ts";
import type { Grammar } from "../market/valuations/kind.ts";
import {
  byName,
  fields,
  fieldsAndOptions,
  flag,
  freeText,
  label,
  list,
  numeric,
  oneOf,
  orText,
  scalarOrMapping,
} from "./fields.ts";

const real = numeric("a number", z.number());
const nonNegative = numeric("a number that is not negative", z.number().min(0));
const positive = numeric("a number above 0", z.number().positive());
const whole = numeric("a whole number, 1 or more", z.int().min(1));
const chance = numeric("a probability from 0 to 1", z.number().min(0).max(1), { percent: true });
const share = numeric("a number above 0 and below 1", z.number().gt(0).lt(1), { percent: true });
const names = list(label);
const stock = scalarOrMapping(names, byName(whole, { type: "integer", minimum: 1 }));
const decimal = oneOf("decimal mark", [".", ","]).optional().describe("Settles numbers such as 1,234.");

const empirical = fields({
  file: label.describe("A CSV file, from this scenario's folder."),
  column: label.describe("The column's heading."),
  decimal,
});

const log = fields({
  file: label.describe("A CSV file with a row for each bidder, from this scenario's folder."),
  auction: label.describe("The heading of the column that names each row's auction."),
  value: label.describe("The heading of the column of values."),
  decimal,
});

const distribution = fields({
  uniform: list(nonNegative, { exactly: 2 }).optional().describe("[low, high]"),
  discrete: fields({ values: list(nonNegative, { least: 1 }), p: list(chance).optional() })
    .optional()
    .describe("Listed values, equally likely unless p is given."),
  exponential: fields({ mean: positive }).optional(),
  lognormal: fields({ mu: real, sigma: nonNegative }).optional().describe("Its logarithm is normal."),
  normal: fields({ mean: real, sd: nonNegative }).optional().describe("Truncated at 0."),
  empirical: empirical.optional().describe("The values in a column of a CSV file, each row equally likely."),
}).meta({ minProperties: 1, maxProperties: 1 });

const isFormula = (text: string) => readNumber(text) === undefined && /[\p{L}_(*+×÷]|\d *[-−]/u.test(text);
const scalar = orText(nonNegative, isFormula, { description: "A formula of draws and numbers." });
const amount = scalarOrMapping(scalar, distribution).meta({ id: "amount" });
const AMOUNT = { $ref: "#/$defs/amount" };
const draws = byName(amount, AMOUNT).optional();

const grammar: Grammar = {
  amount,
  amountByItem: byName(amount, AMOUNT),
  amountsByItem: byName(list(amount, { least: 1 }), { type: "array", minItems: 1, items: AMOUNT }),
  items: list(label, { least: 1 }),
  list: (entry) => list(entry, { least: 1 }),
  fields,
};

/** What may be typed where a kind writes `Written`, whose amounts are `unknown`. */
type Typed<Written> = unknown extends Written
  ? z.input<typeof amount>
  : Written extends string
    ? z.input<typeof label>
    : { readonly [Key in keyof Written]: Typed<Written[Key]> };

const valuations = Object.fromEntries(
  KINDS.map(({ name, schema }) => [name, schema(grammar).optional()]),
) as {
  [Kind in (typeof KINDS)[number] as Kind["name"]]: z.ZodOptional<
    z.ZodType<unknown, Typed<ReturnType<Kind["write"]>>>
  >;
};

const component = fields({ p: chance, ...valuations }).meta({ minProperties: 2, maxProperties: 2 });

const prior = fields({
  ...valuations,
  types: list(component, { least: 1 })
    .optional()
    .describe("A mixture of valuations, each with its chance p."),
}).meta({ id: "prior", minProperties: 1, maxProperties: 1 });

const buyer = {
  id: label,
  count: whole.optional().describe("Makes this many independent agents, numbered from 1."),
  draws: draws.describe("Named numbers for her formulas, drawn once for each agent."),
  prior,
  budget: nonNegative.optional().describe("The most that she can pay. It is public."),
  strategic: flag("true or false").optional().describe("False for an agent who never deviates."),
};
const owner = fields({
  ...buyer,
  items: stock.optional().describe("The items that she starts with, or how many units of each."),
});

const choice = scalarOrMapping(
  label,
  fieldsAndOptions({
    name: label.optional().describe("A built-in's name, or the path of a .ts or .js file."),
    command: list(freeText, { least: 1 }).optional().describe("A mechanism's program and its arguments."),
  }),
).meta({ id: "choice" });

const claim = orText(oneOf("claim", CLAIMS), isOwnClaim, { pattern: CLAIM_FILE.source });
const EXPECTATION = { type: "string", enum: ["holds", "violated"] } as const;
const expectations = byName(oneOf("expectation", EXPECTATION.enum), EXPECTATION).meta({
  properties: Object.fromEntries(CLAIMS.map((name) => [name, EXPECTATION])),
  propertyNames: { anyOf: [{ enum: CLAIMS }, { pattern: CLAIM_FILE.source }] },
});

export const sweepSchema = fields({
  parameter: label.describe("With parameter n, each scalar written $n takes each value in turn."),
  values: list(z.unknown(), { least: 1 }),
});

const reports = fields({
  min: nonNegative.optional().describe("The least number that may be reported. Default: 0."),
  max: nonNegative.optional().describe("The greatest. Default: none."),
  step: positive.optional().describe("Numbers go up from min in these steps."),
  kinds: list(oneOf("kind", KIND_NAMES), { least: 1 }).optional().describe("Default: those of her prior."),
});

const rules = {
  tolerance: nonNegative.optional().describe("An amount of money. No claim counts a breach up to it."),
  reports: reports.optional().describe("The legal reports. A truthful agent gives the nearest."),
};

export const rulesSchema = fields(rules);

export const scenarioSchema = fields({
  $schema: freeText.optional(),
  formatVersion: numeric("1, the only format that this version reads", z.int().min(1).max(1)).optional(),
  name: label.optional().describe("Default: the file's name."),
  description: freeText.nullish().describe("Free text for the report."),
  mechanism: choice.describe("A name, a path, {name, ...options} or {command, ...options}."),
  buyers: list(fields(buyer)).optional(),
  sellers: list(owner).optional().describe("A seller with no items owns one, named after her."),
  items: stock
    .optional()
    .describe("In place of sellers: the items that the auctioneer holds, or how many units of each."),
  draws: draws.describe("Named numbers for formulas, drawn once for each market and seen by nobody."),
  log: log.optional().describe("In place of buyers: past auctions of one item."),
  traders: list(owner).optional().describe("In place of buyers and sellers: an exchange."),
  cats: label.optional().describe("A CATS file that gives the items and the buyers."),
  itemOrder: names.optional().describe("Every item, where the order differs from that of their owners."),
  check: list(claim, { least: 1 })
    .optional()
    .describe("Names, or paths of your own. Default: the standard claims."),
  expect: expectations
    .optional()
    .describe("Overrides, claim by claim, that what the mechanism declares holds."),
  strategies: list(choice).optional().describe("Default: all that apply, searches included."),
  alpha: share.optional().describe("The chance of any false violation."),
  epsilon: numeric("a number above 0", z.number().positive(), { percent: true })
    .optional()
    .describe("The largest bound that still counts as supported."),
  precision: share
    .optional()
    .describe("Sample until each mean regret has an interval within this share of it."),
  ...rules,
  markets: whole.optional().describe("The number of markets to sample."),
  baseline: scalarOrMapping(label, byName(choice, { $ref: "#/$defs/choice" }))
    .optional()
    .describe(
      "What agents or groups play in place of the truth; or solve; or a results.json with a solution.",
    ),
  learning: scalarOrMapping(flag("true, false or {rounds: N}"), fields({ rounds: whole.optional() }))
    .optional()
    .describe("Agents adapt over repeated markets."),
  sweep: sweepSchema.optional().describe("Makes one scenario for each value of a parameter."),
});

/** A scenario in the file's notation. */
export type ScenarioDocument = z.input<typeof scenarioSchema>;

export type ScenarioFields = z.output<typeof scenarioSchema>;
export type AgentFields = z.output<typeof owner>;
export type PriorFields = z.output<typeof prior>;
export type AmountFields = z.output<typeof amount>;
export type EmpiricalFields = z.output<typeof empirical>;
export type ChoiceFields = z.output<typeof choice>;
export type LogFields = z.output<typeof log>;
export type StockFields = z.output<typeof stock>;

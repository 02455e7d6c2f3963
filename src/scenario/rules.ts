// The keys that hold in every market that is made from a scenario.
import type * as z from "zod";
import { InputError } from "../common/errors.ts";
import type { MarketRules } from "../market/market.ts";
import type { LegalReports } from "../market/spec.ts";
import { validate } from "./fields.ts";
import { explaining } from "./files.ts";
import { rulesSchema } from "./schema.ts";

type RulesFields = z.output<typeof rulesSchema>;

export function readRules({ tolerance, reports }: RulesFields): MarketRules {
  return { ...(tolerance !== undefined && { tolerance }), ...(reports && { reports: readReports(reports) }) };
}

/** From the command line, where each key is a flag. */
export function rulesOfFlags({
  tolerance,
  reports,
}: {
  tolerance?: unknown;
  reports?: unknown;
}): MarketRules {
  return explaining(
    ({ message, path }) => new InputError(`--${path?.[0]} is wrong. ${message}`),
    () => readRules(validate(rulesSchema, { tolerance, reports })),
  );
}

function readReports({ min, max, step, kinds }: NonNullable<RulesFields["reports"]>): LegalReports {
  const span = (max ?? Infinity) - (min ?? 0);
  if (span < 0)
    throw new InputError(`The max of reports, ${max}, is below their min, ${min}.`, ["reports", "max"]);
  if (step && span > 0 && step > span * (1 + 1e-9))
    throw new InputError(
      `A step of ${step} passes the max of ${max}, so only ${min ?? 0} could be reported.`,
      ["reports", "step"],
    );
  const given = { min, max, step, kinds: kinds && [...new Set(kinds)] };
  return Object.fromEntries(Object.entries(given).filter(([, part]) => part !== undefined));
}

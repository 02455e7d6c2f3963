// Draws and formulas, with every flaw that can be known before a market is drawn.
import { InputError, type InputPath } from "../common/errors.ts";
import { formatNumber } from "../common/wording.ts";
import { Draws } from "../market/formulas/draws.ts";
import { drawsIn } from "../market/formulas/formula.ts";
import { CEILING_TAIL, FormulaTypes } from "../market/formulas/formula-types.ts";
import { flawOf, upperBoundOf } from "../market/formulas/range.ts";
import type { Draw, MarketSpec } from "../market/spec.ts";
import type { DataFiles } from "./data-files.ts";
import { readDistribution } from "./distributions.ts";
import { explaining } from "./files.ts";
import { LIMITS } from "./limits.ts";
import { commaHint, quote } from "./names.ts";
import type { AmountFields } from "./schema.ts";

const NAME = /^[\p{L}_][\p{L}\p{N}_]*$/u;
const RESERVED = ["min", "max", "true", "false", "null", "this"];

/** A formula that comes to one number is that number. */
export function readAmount(
  written: AmountFields,
  path: InputPath,
  draws: Draws,
  files: DataFiles,
): Draw["amount"] {
  if (typeof written !== "string") return readDistribution(written, path, files);
  const refuse = (cause: string) => new InputError(`The formula ${quote(written)} ${cause}`, path);
  const formula = explaining(
    ({ message }) => refuse(`is wrong. ${message}`),
    () => draws.parse(written),
  );
  const used = drawsIn(formula);
  const flaw = flawOf(formula, draws.laws);
  if (flaw) {
    const { at, cause } = flaw;
    const where =
      at && used.length > 0
        ? ` when ${used.map((draw) => `${draws.names[draw]} is ${formatNumber(at[draw])}`).join(" and ")}`
        : "";
    const remedy = cause === "is negative" ? ` A value cannot be: write "max(0, …)" if that is meant.` : "";
    throw refuse(`${cause}${at ? where : " for some draws"}.${remedy}`);
  }
  const top = upperBoundOf(formula, draws.laws, CEILING_TAIL);
  if (!(top <= LIMITS.magnitude)) throw refuse(`can pass the limit of ${LIMITS.magnitude}.`);
  return used.length === 0 ? Math.max(0, top) : { kind: "formula", text: written };
}

/** Each may use those before it, and the `earlier` ones of the market. */
export function readDraws(
  written: Map<string, AmountFields> | undefined,
  path: InputPath,
  earlier: readonly Draw[],
  files: DataFiles,
): Draw[] | undefined {
  if (!written?.size) return undefined;
  const draws = new Draws(earlier);
  return [...written].map(([name, fields]) => {
    const at = [...path, name];
    if (!NAME.test(name) || RESERVED.includes(name.toLowerCase()))
      throw new InputError(
        `A formula could not use the name ${quote(name)}. Give the draw a word of letters, digits and _, other than ${RESERVED.join(", ")}.${commaHint(name)}`,
        at,
      );
    if (earlier.some((draw) => draw.name === name))
      throw new InputError(`The market has a draw ${quote(name)} too. Rename one.`, at);
    const draw = { name, amount: readAmount(fields, at, draws, files) };
    draws.add(draw);
    return draw;
  });
}

/** A warning for each. Most often a formula names the wrong draw, and so ties values together by mistake. */
export function unusedDraws({ agents, draws: shared = [] }: MarketSpec): string[] {
  const declared = new Set<string>();
  const used = new Set<string>();
  for (const { group, prior, draws: own = [] } of new Map(
    agents.map((agent) => [agent.group, agent]),
  ).values()) {
    if (shared.length + own.length === 0) continue;
    const draws = new Draws([...shared, ...own]);
    const labels = draws.names.map((name) =>
      own.some((draw) => draw.name === name) ? `${quote(name)} of ${group}` : quote(name),
    );
    for (const label of labels) declared.add(label);
    for (const draw of new FormulaTypes(prior, draws).used) used.add(labels[draw]);
  }
  return [...declared]
    .filter((label) => !used.has(label))
    .map((label) => `No value depends on the draw ${label}.`);
}

import { InputError, type InputPath } from "../common/errors.ts";
import { type Bundle, contains } from "../market/bundle.ts";
import type { ComponentSpec, ValuationSpec } from "../market/spec.ts";
import { type Clause, fromClauses } from "../market/valuation.ts";
import type { Distribution } from "../numerics/distributions/distribution.ts";
import type { DataFiles } from "./data-files.ts";
import { checkOneKey, normalise, readAmount } from "./distributions.ts";
import { type Names, quote } from "./names.ts";
import type { AmountFields, PriorFields } from "./schema.ts";

interface Setting {
  items: Names;
  files: DataFiles;
  /** Present for a seller, who values nothing else. */
  own?: Bundle;
}

function readItems(names: readonly string[], pathOf: (index: number) => InputPath, { items, own }: Setting) {
  const positions = items.positions(names, pathOf);
  const foreign = own ? positions.findIndex((item) => !contains(own, [item])) : -1;
  if (foreign < 0) return positions;
  const cause = `A seller values only her own items, and ${quote(names[foreign])} is another's.`;
  throw new InputError(cause, pathOf(foreign));
}

function readClause(
  values: Map<string, AmountFields>,
  path: InputPath,
  setting: Setting,
): Clause<Distribution> {
  const names = [...values.keys()];
  const items = readItems(names, (i) => [...path, names[i]], setting);
  const entries = [...values]
    .map(([name, amount], i) => ({ item: items[i], law: readAmount(amount, [...path, name], setting.files) }))
    .sort((first, second) => first.item - second.item);
  return { items: entries.map(({ item }) => item), amounts: entries.map(({ law }) => law) };
}

function readValuation(fields: PriorFields, path: InputPath, setting: Setting): ValuationSpec<Distribution> {
  const { value = 0, additive, unitDemand, xos, xor } = fields;
  if (additive) return fromClauses("additive", [readClause(additive, [...path, "additive"], setting)]);
  if (xos)
    return fromClauses(
      "xos",
      xos.map((clause, i) => readClause(clause, [...path, "xos", i], setting)),
    );
  if (unitDemand) {
    const at = [...path, "unitDemand"];
    if (unitDemand.size === 0) throw new InputError("unitDemand needs at least one item.", at);
    const { items, amounts } = readClause(unitDemand, at, setting);
    return { kind: "unitDemand", bundles: items.map((item) => [item]), numbers: amounts };
  }
  if (xor) {
    const bids = xor.map((bid, i) => ({
      items: readItems(bid.items, (j) => [...path, "xor", i, "items", j], setting).sort((a, b) => a - b),
      amounts: [readAmount(bid.value, [...path, "xor", i, "value"], setting.files)],
    }));
    return fromClauses("xor", bids);
  }
  const numbers = [readAmount(value, [...path, "value"], setting.files)];
  return { kind: "value", bundles: setting.own ? [setting.own] : [], numbers };
}

export function readPrior(prior: PriorFields, path: InputPath, setting: Setting): ComponentSpec[] {
  checkOneKey(prior, "value, additive, unitDemand, xos, xor or types", path);
  if (!prior.types) return [{ chance: 1, ...readValuation(prior, path, setting) }];
  const chances = normalise(
    prior.types.map(({ p }) => p),
    [...path, "types"],
  );
  const components = prior.types.map(({ p: _, ...valuation }, i) => {
    const at = [...path, "types", i];
    checkOneKey(valuation, "value, additive, unitDemand, xos or xor", at);
    return { chance: chances[i], ...readValuation(valuation, at, setting) };
  });
  const possible = components.filter(({ chance }) => chance > 0);
  return possible.length === 1 ? [{ ...possible[0], chance: 1 }] : possible;
}

import { InputError, type InputPath } from "../common/errors.ts";
import { type Bundle, contains } from "../market/bundle.ts";
import type { Draws } from "../market/formulas/draws.ts";
import type { Amount, WrittenComponent } from "../market/spec.ts";
import type { ValuationSpec } from "../market/valuation.ts";
import { cursorAt } from "../market/valuations/cursor.ts";
import { KIND_NAMES, kindOf } from "../market/valuations/index.ts";
import type { DataFiles } from "./data-files.ts";
import { checkOneKey, normalise } from "./distributions.ts";
import { readAmount } from "./formulas.ts";
import { type Names, quote } from "./names.ts";
import type { AmountFields, PriorFields } from "./schema.ts";

interface Setting {
  items: Names;
  files: DataFiles;
  draws: Draws;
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

function readValuation(fields: PriorFields, path: InputPath, setting: Setting): ValuationSpec<Amount> {
  const [kind] = KIND_NAMES.filter((name) => fields[name] !== undefined);
  const { read, oneNumber } = kindOf({ kind });
  const terms = read(
    cursorAt(fields[kind], [...path, kind], {
      items: (names, pathOf) => readItems(names, pathOf, setting),
      amount: (written, at) => readAmount(written as AmountFields, at, setting.draws, setting.files),
      own: setting.own,
    }),
  );
  if (oneNumber || terms.bundles.length > 0) return { kind, ...terms };
  throw new InputError(`${kind} needs at least one item.`, [...path, kind]);
}

export function readPrior(prior: PriorFields, path: InputPath, setting: Setting): WrittenComponent[] {
  checkOneKey(prior, [...KIND_NAMES, "types"], path);
  if (!prior.types) return [{ chance: 1, ...readValuation(prior, path, setting) }];
  const chances = normalise(
    prior.types.map(({ p }) => p),
    [...path, "types"],
  );
  const components = prior.types.map(({ p: _, ...valuation }, i) => {
    const at = [...path, "types", i];
    checkOneKey(valuation, KIND_NAMES, at);
    return { chance: chances[i], ...readValuation(valuation, at, setting) };
  });
  const possible = components.filter(({ chance }) => chance > 0);
  return possible.length === 1 ? [{ ...possible[0], chance: 1 }] : possible;
}

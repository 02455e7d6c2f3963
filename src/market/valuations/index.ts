import type { Bundle } from "../bundle.ts";
import { additive } from "./additive.ts";
import type { Terms } from "./clauses.ts";
import type { Kind } from "./kind.ts";
import { marginal } from "./marginal.ts";
import { unitDemand } from "./unit-demand.ts";
import { value } from "./value.ts";
import { xor } from "./xor.ts";
import { xos } from "./xos.ts";

export const KINDS = [value, additive, unitDemand, xos, xor, marginal];

export type ValuationKind = (typeof KINDS)[number]["name"];

export const KIND_NAMES: ValuationKind[] = KINDS.map(({ name }) => name);

/** Every run asks this many times, and comparing names is quicker than a look-up by key. */
export function kindOf({ kind }: { kind: ValuationKind }): Kind {
  if (kind === "value") return value;
  if (kind === "additive") return additive;
  if (kind === "unitDemand") return unitDemand;
  if (kind === "xos") return xos;
  if (kind === "marginal") return marginal;
  return kind === "xor" ? xor : KINDS[KIND_NAMES.indexOf(kind)];
}

/** The same as `kindOf(spec).value`, but a call with one target can be inlined. */
export function worthOf(spec: Terms & { kind: ValuationKind }, bundle: Bundle): number {
  const { kind } = spec;
  if (kind === "value") return value.value(spec, bundle);
  if (kind === "additive" || kind === "unitDemand" || kind === "xos") return xos.value(spec, bundle);
  return kindOf(spec).value(spec, bundle);
}

/** Bundles of several items have no worth in units, and units need a market that counts them. */
export function kindsFor({ supply }: { supply?: unknown }): ValuationKind[] {
  return KINDS.filter(({ additive, unitDemand, perUnit }) =>
    supply ? additive || unitDemand || perUnit : !perUnit,
  ).map(({ name }) => name);
}

import { additive } from "./additive.ts";
import type { Kind } from "./kind.ts";
import { unitDemand } from "./unit-demand.ts";
import { value } from "./value.ts";
import { xor } from "./xor.ts";
import { xos } from "./xos.ts";

export const KINDS = [value, additive, unitDemand, xos, xor];

export type ValuationKind = (typeof KINDS)[number]["name"];

export const KIND_NAMES: ValuationKind[] = KINDS.map(({ name }) => name);

/** Every run asks this, and so short a scan is quicker than a look-up by key. */
export function kindOf({ kind }: { kind: ValuationKind }): Kind {
  let at = 0;
  while (KINDS[at].name !== kind) at++;
  return KINDS[at];
}

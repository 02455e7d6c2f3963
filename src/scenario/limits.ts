import { InputError, type InputPath } from "../common/errors.ts";
import { grouped } from "../common/wording.ts";

/** Each is well above real use. docs/scenarios.md lists them. */
export const LIMITS = {
  scenarioBytes: 16 * 2 ** 20,
  dataBytes: 64 * 2 ** 20,
  nesting: 64,
  /** Scalars, lists and mappings, with every alias and every point of a sweep written out. */
  nodes: 2_000_000,
  agents: 20_000,
  items: 10_000,
  /** Of one good. A double must still tell apart a millionth of a unit. */
  units: 1e9,
  /** In all agents' priors together, once `count` and data files are expanded. */
  numbers: 5_000_000,
  sweepPoints: 200,
  /** Leaves room to sum squares without overflow. */
  magnitude: 1e100,
} as const;

export function checkLimit(count: number, limit: number, things: string, path?: InputPath): void {
  if (count <= limit) return;
  throw new InputError(`There are too many ${things}: the limit is ${grouped(limit)}.`, path);
}

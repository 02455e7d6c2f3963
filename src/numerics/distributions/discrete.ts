import { doubles } from "../../common/scratch.ts";
import { firstAtLeast } from "../series.ts";
import type { Distribution } from "./distribution.ts";
import { MOST_LISTED } from "./long-laws.ts";

/** Without `chances`, each entry is equally likely. There may be millions, which a Map would hold at great cost. */
export function discrete(entries: readonly number[], chances?: readonly number[]): Distribution {
  const sorted = new Float64Array(entries).sort();
  const weights = new Float64Array(sorted.length);
  entries.forEach((value, i) => {
    const weight = chances?.[i] ?? 1;
    if (weight > 0) weights[firstAtLeast(sorted, value)] += weight;
  });
  const total = chances ? 1 : entries.length;
  let size = 0;
  weights.forEach((weight, at) => {
    if (weight === 0) return;
    sorted[size] = sorted[at] + 0;
    weights[size++] = weight / total;
  });
  if (size === 1) return sorted[0];
  return { kind: "discrete", values: listOf(sorted, size), chances: listOf(weights, size) };
}

/** `Array.from` first boxes every number, which only a short list can afford. */
function listOf(numbers: Float64Array, size: number): number[] {
  if (size <= MOST_LISTED) return Array.from(numbers.subarray(0, size));
  const list = doubles(size);
  for (let at = 0; at < size; at++) list[at] = numbers[at];
  return list;
}

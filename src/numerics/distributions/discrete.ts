import type { Distribution } from "./distribution.ts";

/** Without `chances`, each entry is equally likely. */
export function discrete(entries: readonly number[], chances?: readonly number[]): Distribution {
  const weights = new Map<number, number>();
  entries.forEach((value, i) => {
    const weight = chances?.[i] ?? 1;
    if (weight > 0) weights.set(value, (weights.get(value) ?? 0) + weight);
  });
  const sorted = [...weights].sort(([first], [second]) => first - second);
  if (sorted.length === 1) return sorted[0][0];
  const total = chances ? 1 : entries.length;
  return {
    kind: "discrete",
    values: sorted.map(([value]) => value),
    chances: sorted.map(([, weight]) => weight / total),
  };
}

import { densityOf } from "./density.ts";
import { meanOf, simplified, sizeOf, survival } from "./distribution.ts";
import { integrateWithin } from "./quadrature.ts";
import { runningTotals, sortedDistinct } from "./series.ts";
import type { Distribution } from "./spec.ts";

/** A number that, with each chance, is the largest of some independent laws; 0 if there are none. */
export type Mixture = readonly { chance: number; laws: readonly Distribution[] }[];

/**
 * The mean of the largest of independent numbers, as the area under Pr[largest > x]. That is a sum of
 * rectangles on finite laws, and otherwise good to about 13 digits. A mixture may be listed many times.
 */
export function expectedMaximum(mixtures: readonly Mixture[]): number {
  const copies = new Map<Mixture, number>();
  for (const mixture of mixtures) copies.set(mixture, (copies.get(mixture) ?? 0) + 1);
  const parts = [...copies.keys()].flat();
  const laws = [...new Set(parts.flatMap((part) => part.laws))];
  const edges = sortedDistinct([0, ...laws.flatMap(edgesOf)]);
  const finite = laws.every((law) => sizeOf(law) < Infinity);
  let lowerBound = 0;
  for (const { chance, laws } of parts) {
    for (const law of laws) lowerBound = Math.max(lowerBound, chance * meanOf(law));
  }
  const areas = edges.slice(1).map((to, i) => {
    const from = edges[i];
    if (finite) return (to - from) * chanceAbove(copies, from);
    return integrateWithin((x) => chanceAbove(copies, x), from, to, 1e-14 * lowerBound);
  });
  return runningTotals(areas).at(-1) ?? 0;
}

function edgesOf(given: Distribution): readonly number[] {
  const law = simplified(given);
  if (typeof law === "number") return [law];
  if (law.kind === "discrete") return law.values;
  const { shift, mesh } = densityOf(law);
  return mesh.map((x) => shift + x);
}

/** Built up as a + b - ab, which keeps small chances precise and simple fractions exact. */
function chanceAbove(copies: Map<Mixture, number>, x: number): number {
  let anyone = 0;
  for (const [mixture, count] of copies) {
    let own = 0;
    for (const { chance, laws } of mixture) {
      let any = 0;
      for (const law of laws) any += (1 - any) * survival(law, x);
      own += chance * any;
    }
    for (let left = count; left > 0; left >>= 1) {
      if (left & 1) anyone += (1 - anyone) * own;
      own *= 2 - own;
    }
  }
  return anyone;
}

import type { Lines } from "./trace.ts";

/** Over her own number from 0 up: the line `kept[i]` is the highest from `from[i]` on. A line that is out of `order` loses or replaces those before it. */
export function upperEnvelope(
  { slopes, intercepts }: Lines,
  order = [...slopes.keys()].sort((a, b) => slopes[a] - slopes[b] || intercepts[b] - intercepts[a]),
): { from: number[]; kept: number[] } {
  const kept: number[] = [];
  const from: number[] = [];
  for (let at = 0; at < order.length; at++) {
    const line = order[at];
    let start = 0;
    for (; kept.length > 0; kept.pop(), from.pop(), start = 0) {
      const last = kept[kept.length - 1];
      // Slopes that differ by rounding alone are equal, and would otherwise cross at an arbitrary place.
      const rise = slopes[line] - slopes[last];
      const lead = intercepts[last] - intercepts[line];
      start = rise > 1e-12 ? lead / rise : lead >= 0 ? Infinity : 0;
      if (start > from[from.length - 1]) break;
    }
    if (start === Infinity) continue;
    kept.push(line);
    from.push(start);
  }
  return { from, kept };
}

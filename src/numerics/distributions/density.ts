// Continuous laws, laid out for quadrature.
import { LimitError } from "../../common/errors.ts";
import type { Curve } from "../quadrature.ts";
import { type ContinuousLaw, cdf } from "./distribution.ts";
import { normalDensity, normalTail } from "./normal.ts";
import { truncatedDensity } from "./truncated-normal.ts";

/** A law less its `shift`, so that a narrow one far from 0 keeps its precision. */
export interface Density {
  readonly shift: number;
  /** Ascends from 0 to where the mass left is negligible. The density is smooth between neighbours. */
  readonly mesh: readonly number[];
  readonly at: Curve;
  readonly cdf: Curve;
}

/** A normal law has under 1e-17 of its mass beyond this many deviations. */
const REACH = 8.5;
/** An exponential tail is down to 1e-17 after the last of these many means. */
const DECAYS = [0, 4, 9, 16, 26, 39];

function steps(from: number, to: number, longest: number): number[] {
  const count = Math.ceil((to - from) / longest);
  return Array.from({ length: count + 1 }, (_, i) => from + ((to - from) * i) / count);
}

export function densityOf(law: ContinuousLaw): Density {
  switch (law.kind) {
    case "uniform": {
      const width = law.high - law.low;
      return { shift: law.low, mesh: [0, width], at: () => 1 / width, cdf: (x) => Math.min(1, x / width) };
    }
    case "exponential": {
      const mesh = DECAYS.map((decay) => decay * law.mean);
      return { shift: 0, mesh, at: (x) => Math.exp(-x / law.mean) / law.mean, cdf: (x) => cdf(law, x) };
    }
    case "normal": {
      const near = { ...law, mean: Math.min(law.mean, REACH * law.sd) };
      const cut = -near.mean / law.sd;
      const mesh =
        cut > 2
          ? DECAYS.map((decay) => (2 * decay) / (cut + Math.hypot(cut, Math.sqrt(2 * decay))))
          : steps(0, REACH + 0.5 - cut, 2);
      return {
        shift: law.mean - near.mean,
        mesh: mesh.map((z) => z * law.sd),
        at: truncatedDensity(near),
        cdf: (x) => cdf(near, x),
      };
    }
    case "lognormal": {
      const { mu, sigma } = law;
      const shift = Math.exp(mu - REACH * sigma);
      if (!(shift > 0 && shift * Math.exp(sigma * (2 * REACH + sigma)) < Infinity)) {
        throw new LimitError(
          `A lognormal law with μ ${mu} and σ ${sigma} spans too many powers of ten to integrate.`,
        );
      }
      // The mean lies a further σ deviations out than the mass does.
      const mesh = steps(0, 2 * REACH + sigma, Math.min(2, 1 / sigma));
      return {
        shift,
        mesh: mesh.map((z) => shift * Math.expm1(sigma * z)),
        at: (x) => normalDensity(Math.log1p(x / shift) / sigma - REACH) / (sigma * (shift + x)),
        cdf: (x) => normalTail(REACH - Math.log1p(x / shift) / sigma),
      };
    }
  }
}

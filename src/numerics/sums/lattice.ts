// Large finite laws whose values share a step, as prices in cents do, are added by Fourier transform.
import type { Atoms } from "../series.ts";

const MOST_CELLS = 2 ** 22;
const MOST_CELLS_TRANSFORMED = 2 ** 25;
/** The step is looked for among this many fractions of the smallest gap between values. */
const FINEST_FRACTION = 100;

/** The law of the sum, or nothing if no step is coarse enough. Chances are good to about 1e-15. */
export function sumOnLattice(laws: readonly Atoms[]): Atoms | undefined {
  const step = commonStep(laws);
  if (step === undefined) return undefined;
  const cells = 1 + laws.reduce((sum, law) => sum + Math.round(spanOf(law) / step), 0);
  const size = 2 ** Math.ceil(Math.log2(cells));
  if (size > MOST_CELLS || size * laws.length > MOST_CELLS_TRANSFORMED) return undefined;

  const turns = new Float64Array(size).map((_, i) =>
    (i % 2 ? Math.sin : Math.cos)((2 * Math.PI * (i >> 1)) / size),
  );
  const product = new Float64Array(2 * size).map((_, i) => 1 - (i % 2));
  for (const { values, chances } of laws) {
    const wave = new Float64Array(2 * size);
    for (let i = 0; i < values.length; i++)
      wave[2 * Math.round((values[i] - values[0]) / step)] += chances[i];
    transform(wave, turns);
    for (let i = 0; i < wave.length; i += 2) {
      const real = product[i] * wave[i] - product[i + 1] * wave[i + 1];
      product[i + 1] = product[i] * wave[i + 1] + product[i + 1] * wave[i];
      product[i] = real;
    }
  }
  // Transforming twice gives the cells back in reverse order.
  transform(product, turns);
  const low = laws.reduce((sum, law) => sum + law.values[0], 0);
  return {
    values: new Float64Array(cells).map((_, cell) => low + cell * step),
    chances: new Float64Array(cells).map((_, cell) => product[2 * ((size - cell) % size)] / size),
  };
}

function spanOf({ values }: Atoms): number {
  return values[values.length - 1] - values[0];
}

function commonStep(laws: readonly Atoms[]): number | undefined {
  let gap = Infinity;
  for (const { values } of laws) {
    for (let i = 1; i < values.length; i++) {
      const next = values[i] - values[i - 1];
      if (next > roundingIn(values)) gap = Math.min(gap, next);
    }
  }
  const span = Math.max(...laws.map(spanOf));
  for (let fraction = 1; fraction <= FINEST_FRACTION && (fraction * span) / gap < MOST_CELLS; fraction++) {
    const step = span / Math.round((fraction * span) / gap);
    if (laws.every((law) => liesOn(law, step))) return step;
  }
  return undefined;
}

function roundingIn(values: ArrayLike<number>): number {
  return 16 * Number.EPSILON * values[values.length - 1];
}

function liesOn({ values }: Atoms, step: number): boolean {
  for (let i = 1; i < values.length; i++) {
    const offset = values[i] - values[0];
    if (!(Math.abs(offset - step * Math.round(offset / step)) <= roundingIn(values))) return false;
  }
  return true;
}

/** The fast Fourier transform in place. Both arrays alternate real and imaginary parts. */
function transform(wave: Float64Array, turns: Float64Array): void {
  const size = wave.length / 2;
  for (let i = 1, mirror = 0; i < size; i++) {
    let bit = size >> 1;
    for (; mirror & bit; bit >>= 1) mirror ^= bit;
    mirror ^= bit;
    for (let part = 0; part < 2 && i < mirror; part++) {
      const kept = wave[2 * i + part];
      wave[2 * i + part] = wave[2 * mirror + part];
      wave[2 * mirror + part] = kept;
    }
  }
  for (let half = 2; half <= size; half *= 2) {
    const stride = (2 * size) / half;
    for (let start = 0; start < wave.length; start += 2 * half) {
      for (let a = start, b = start + half, turn = 0; a < start + half; a += 2, b += 2, turn += stride) {
        const real = wave[b] * turns[turn] - wave[b + 1] * turns[turn + 1];
        const imaginary = wave[b] * turns[turn + 1] + wave[b + 1] * turns[turn];
        wave[b] = wave[a] - real;
        wave[b + 1] = wave[a + 1] - imaginary;
        wave[a] += real;
        wave[a + 1] += imaginary;
      }
    }
  }
}

const LONG = 10_000;

/** Working memory for hot code. It only grows, and holds whatever was last written. */
export class Scratch {
  #floats = new Float64Array(64);
  #doubles = doubles(1);

  floats(size: number): Float64Array {
    if (this.#floats.length < size) this.#floats = new Float64Array(size + (size >> 2));
    return this.#floats;
  }

  /** For code that is also given plain arrays. */
  doubles(size: number): number[] {
    if (this.#doubles.length < size) this.#doubles = doubles(size + (size >> 2));
    return this.#doubles;
  }
}

/** Zeros, held as doubles from the start, so that the code that reads them is compiled once. */
export function doubles(count: number): number[] {
  if (count > LONG) {
    // `new Array` would be copied whole when it met its first fraction.
    const zeros = [0.5];
    zeros.length = count;
    return zeros.fill(0);
  }
  const zeros: number[] = new Array(count);
  if (count > 0) zeros[0] = 0.5;
  for (let at = 0; at < count; at++) zeros[at] = 0;
  return zeros;
}

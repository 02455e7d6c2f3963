/** Working memory for hot code. It only grows, and holds whatever was last written. */
export class Scratch {
  #floats = new Float64Array(64);

  floats(size: number): Float64Array {
    if (this.#floats.length < size) this.#floats = new Float64Array(size + (size >> 2));
    return this.#floats;
  }
}

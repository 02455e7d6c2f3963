// Keeps the hidden classes that hot code meets few, since V8 compiles it again for each new one.

/** A copy that is held as doubles, without holes, however the list was. */
export function asDoubles(numbers: readonly number[]): number[] {
  const copy = [0.5];
  for (let at = 0; at < numbers.length; at++) copy[at] = numbers[at];
  return numbers.length > 0 ? copy : copy.slice(1);
}

const examples: object[] = [];

/**
 * V8 takes a field that first holds a whole number to hold only such, and at the first fraction discards all the code
 * that reads it. An example with fractions, made beforehand and kept, prevents that.
 */
export function keepShapeOf(...more: object[]): void {
  examples.push(...more);
}

// A list of numbers as short text, with every digit kept. Each is its shortest decimal, less the characters that it
// shares with the one before. A capital letter counts those: 1.25, 1.27, 3 is "A1.25D7A3".
import { doubles } from "../common/scratch.ts";

const A = "A".charCodeAt(0);
const Z = "Z".charCodeAt(0);
const BATCH = 2048;

export function frontCoded(numbers: readonly number[] | Uint32Array): string {
  const batches: string[] = [];
  let previous = "";
  for (let from = 0; from < numbers.length; from += BATCH) {
    // `String` would keep every decimal until the next full collection.
    const decimals = JSON.stringify([...numbers.slice(from, from + BATCH)])
      .slice(1, -1)
      .split(",");
    const parts = decimals.map((text) => {
      let shared = 0;
      while (shared < text.length && text[shared] === previous[shared]) shared++;
      previous = text;
      return String.fromCharCode(A + shared) + text.slice(shared);
    });
    batches.push(parts.join(""));
  }
  return batches.join("");
}

/** Damaged text gives NaN. */
export function frontDecoded(code: string): number[] {
  const startsNumber = (at: number) => code.charCodeAt(at) >= A && code.charCodeAt(at) <= Z;
  let count = 0;
  for (let at = 0; at < code.length; at++) if (at === 0 || startsNumber(at)) count++;
  const numbers = doubles(count);
  let text = "";
  for (let start = 0, position = 0; start < code.length; position++) {
    let end = start + 1;
    while (end < code.length && !startsNumber(end)) end++;
    const shared = code.charCodeAt(start) - A;
    text = shared >= 0 && shared <= text.length ? text.slice(0, shared) + code.slice(start + 1, end) : "";
    numbers[position] = text === "" ? Number.NaN : Number(text);
    start = end;
  }
  return numbers;
}

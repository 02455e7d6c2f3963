/** A number for people to read. */
export function formatNumber(amount: number, digits = 4): string {
  const size = Math.abs(amount);
  if (size >= 1e9 || (size < 1e-4 && size > 0)) {
    return amount.toExponential(digits - 1).replace(/\.?0*e\+?/, "e");
  }
  return String(size >= 10 ** digits ? Math.round(amount) : Number(amount.toPrecision(digits)));
}

export function percent(share: number): string {
  return `${formatNumber(100 * share, 3)}%`;
}

/** A whole number in groups of three. Not by `Intl`, whose tables take 25 ms to load. */
export function grouped(whole: number): string {
  return String(whole).replace(/(?<=^\d+)(?=(\d{3})+\b)/g, ",");
}

/** "1 market", "2,000 markets". */
export function countOf(count: number, noun: string): string {
  const figure = count < 1e15 ? grouped(count) : formatNumber(count, 2);
  return `${figure} ${noun}${count === 1 ? "" : "s"}`;
}

/** A list in a sentence, cut short when it is long. */
export function listOf(words: readonly string[], most = 12): string {
  const rest = words.length - most;
  return rest > 0 ? `${words.slice(0, most).join(", ")} and ${rest} more` : words.join(", ");
}

/** "a, b and c". */
export function allOf(words: readonly string[]): string {
  return joined(words, "and");
}

/** "a, b or c". */
export function anyOf(words: readonly string[]): string {
  return joined(words, "or");
}

function joined(words: readonly string[], last: string): string {
  return words.length > 1 ? `${words.slice(0, -1).join(", ")} ${last} ${words.at(-1)}` : words.join();
}

export function capitalised(text: string): string {
  return text[0].toUpperCase() + text.slice(1);
}

/** To three digits, and never as less than it is. */
export function formatBound(amount: number): string {
  const step = 10 ** (Math.floor(Math.log10(amount)) - 2);
  return formatNumber(amount > 0 ? Math.ceil(amount / step - 1e-9) * step : 0, 3);
}

const ORDINALS = ["first", "second", "third", "fourth", "fifth", "sixth"];

/** Of a position, counted from 0. */
export function ordinal(position: number): string {
  const count = position + 1;
  const ending = count % 100 > 10 && count % 100 < 14 ? "th" : (["st", "nd", "rd"][(count % 10) - 1] ?? "th");
  return ORDINALS[position] ?? `${count}${ending}`;
}

// Numbers as people write them.

export type DecimalMark = "." | ",";

/** What a numeral means under each decimal mark that it fits. */
export type Readings = Partial<Record<DecimalMark, number>> & { currency?: string };

const CODES = "USD|EUR|GBP|JPY|CHF|CAD|AUD|NZD|CNY|INR|BRL|MXN|SEK|NOK|DKK|PLN|CZK|kr\\.?|zł|Kč";
const SIGN = `(?:[A-Z]{1,2} ?)?\\p{Sc}|${CODES}`;
const CURRENCY = new RegExp(`(?<=^[+-]?)(?:${SIGN}) ?| ?(?:${SIGN})$`, "iu");

function shape(mark: DecimalMark, separator: string): RegExp {
  const groups = `[1-9]\\d{0,2}(?:[${separator} '’_]\\d{3})+|[1-9]\\d?(?:[${separator}]\\d\\d)+[${separator}]\\d{3}`;
  return new RegExp(`^([+-]?)(?=[${mark}]?\\d)(${groups}|\\d*)(?:[${mark}](\\d*))?(e[+-]?\\d+)?$`, "i");
}

const SHAPES = { ".": shape(".", ","), ",": shape(",", ".") };
/** Most cells of a long column. Three decimals are left out, as they could be thousands. */
const PLAIN = /^\d+(?:\.(?:\d\d?|\d{4,}))?$/;

function readWith(mark: DecimalMark, numeral: string): number | undefined {
  const parts = SHAPES[mark].exec(numeral);
  if (!parts) return undefined;
  const [, sign, whole, fraction = "", exponent = ""] = parts;
  return Number(`${sign}${whole.replace(/\D/g, "")}.${fraction}${exponent}`) + 0;
}

export function readingsOf(text: string): Readings {
  if (text.length > 400) return {};
  if (PLAIN.test(text)) {
    const number = Number(text);
    return { ".": number, ",": text.includes(".") ? undefined : number };
  }
  const tidy = text.normalize("NFKC").replace("−", "-").trim();
  const currency = CURRENCY.exec(tidy)?.[0].trim().toUpperCase();
  const numeral = currency ? tidy.replace(CURRENCY, "") : tidy;
  return { ".": readWith(".", numeral), ",": readWith(",", numeral), currency };
}

export function isNumeral(readings: Readings): boolean {
  return (readings["."] ?? readings[","]) !== undefined;
}

export function isAmbiguous({ ".": point, ",": comma }: Readings): boolean {
  return point !== undefined && comma !== undefined && point !== comma;
}

export function describeAmbiguity(text: string, readings: Readings): string {
  return `${JSON.stringify(text)} could mean ${readings["."]} or ${readings[","]}.`;
}

/** A number or a fraction on its own, as in a scenario, where a point is a decimal point. */
export function readNumber(text: string): number | { ambiguity: string } | undefined {
  const parts = text.replace(/[¼-¾⅐-⅞]/, (glyph) => ` ${glyph.normalize("NFKC")}`).split(/[/⁄]/, 3);
  const numbers: number[] = [];
  for (const part of parts) {
    const readings = readingsOf(part);
    if (part.includes(",") && isAmbiguous(readings)) return { ambiguity: describeAmbiguity(part, readings) };
    numbers.push(readings["."] ?? readings[","] ?? Number.NaN);
  }
  const number = numbers[0] / (numbers[1] ?? 1);
  return parts.length > 2 || Number.isNaN(number) ? undefined : number;
}

/** The same, or a percentage. */
export function readShare(text: string): ReturnType<typeof readNumber> {
  const trimmed = text.trimEnd();
  if (!trimmed.endsWith("%")) return readNumber(text);
  const read = readNumber(trimmed.slice(0, -1));
  return typeof read === "number" ? read / 100 : read;
}

import { InputError, type InputPath } from "../common/errors.ts";
import { didYouMean } from "../common/spelling.ts";
import { listOf } from "../common/wording.ts";

/** A name without what people do not mean to tell apart: letter case, spacing and Unicode form. */
export function fold(name: string): string {
  return name.normalize("NFKC").replace(/\s+/g, " ").trim().toLowerCase();
}

/** Users' text inside a message: on one line, and short. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

export function unknownName(noun: string, name: string, known: readonly string[]): string {
  const hint = didYouMean(name, known) || ` The ${noun}s are: ${listOf(known, 24)}.`;
  return `Unknown ${noun} ${quote(name)}.${hint}`;
}

/** For a key that is the tail of a formula which YAML has cut at its comma. */
export function commaHint(key: string): string {
  return /^[^(]*\)/.test(key)
    ? " Inside [ ] and { } a comma separates, so quote a formula that has one."
    : "";
}

export function firstRepeat<Value>(values: readonly Value[]): number {
  const seen = new Set<Value>();
  return values.findIndex((value) => seen.size === seen.add(value).size);
}

/** Finds a name as it is written, or else the only one that differs from it by letter case or spacing. */
export class Names {
  private readonly noun: string;
  readonly all: readonly string[];
  readonly #exact: Map<string, number>;
  readonly #folded = new Map<string, number | undefined>();

  constructor(noun: string, all: readonly string[]) {
    this.noun = noun;
    this.all = all;
    this.#exact = new Map(all.map((name, position) => [name, position]));
    for (const [name, position] of this.#exact) {
      const folded = fold(name);
      this.#folded.set(folded, this.#folded.has(folded) ? undefined : position);
    }
  }

  find(name: string): number | undefined {
    return this.#exact.get(name) ?? this.#folded.get(fold(name));
  }

  position(name: string, path?: InputPath): number {
    const found = this.find(name);
    if (found === undefined) throw new InputError(unknownName(this.noun, name, this.all), path);
    return found;
  }

  /** The positions of names that must all differ. */
  positions(names: readonly string[], pathOf: (index: number) => InputPath): number[] {
    const found = names.map((name, i) => this.position(name, pathOf(i)));
    const repeat = firstRepeat(found);
    if (repeat < 0) return found;
    throw new InputError(`The ${this.noun} ${quote(names[repeat])} is listed twice.`, pathOf(repeat));
  }
}

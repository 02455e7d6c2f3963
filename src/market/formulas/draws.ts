import { InputError } from "../../common/errors.ts";
import { didYouMean } from "../../common/spelling.ts";
import { listOf } from "../../common/wording.ts";
import type { Distribution } from "../../numerics/distributions/distribution.ts";
import type { Amount, Draw } from "../spec.ts";
import { type Formula, parseFormula, partsOf } from "./formula.ts";

/** After this many parts, formulas that use each other have grown past any real use. */
const MOST_PARTS = 10_000;

export function isFormula(amount: Amount): amount is Extract<Amount, { kind: "formula" }> {
  return typeof amount !== "number" && amount.kind === "formula";
}

/** The named draws that an agent's formulas can use: the market's, and then her own. */
export class Draws {
  /** Of those that are random. A formula refers to one by its position here. */
  readonly laws: Distribution[] = [];
  readonly names: string[] = [];
  readonly #meanings = new Map<string, Formula>();

  constructor(draws: readonly Draw[] = []) {
    for (const draw of draws) this.add(draw);
  }

  add({ name, amount }: Draw): void {
    if (typeof amount === "number") this.#meanings.set(name, amount);
    else if (isFormula(amount)) this.#meanings.set(name, this.parse(amount.text));
    else {
      this.#meanings.set(name, { draw: this.laws.push(amount) - 1 });
      this.names.push(name);
    }
  }

  parse(text: string): Formula {
    const formula = parseFormula(text, (name) => this.#resolve(name));
    if (partsOf(formula).length > MOST_PARTS)
      throw new InputError("With its draws written out, it is too long.");
    return formula;
  }

  #resolve(name: string): Formula {
    const known = [...this.#meanings.keys()];
    const alike = known.filter((other) => other.toLowerCase() === name.toLowerCase());
    const meaning = this.#meanings.get(alike.length === 1 ? alike[0] : name);
    if (meaning !== undefined) return meaning;
    const hint =
      didYouMean(name, known) ||
      (known.length > 0 ? ` The draws are ${listOf(known)}.` : " Name it under draws.");
    throw new InputError(`There is no draw "${name}".${hint}`);
  }
}

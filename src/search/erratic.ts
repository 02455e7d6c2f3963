// A way of playing that is drawn at random, and yet is a function of what she has been asked.
import { Valuation } from "../market/valuation.ts";
import { mix, pickFrom, type Random } from "../numerics/random.ts";
import { type Answer, isSelection, optionsOf, type Query } from "../play/query.ts";

/** She lies at this share of her information sets, with amounts of up to twice `scale`. */
export interface Erratic {
  seed: number;
  share: number;
  scale: number;
}

export function erraticAnswer(
  { seed, share, scale }: Erratic,
  key: number,
  query: Query,
  honest: Answer,
): Answer {
  let state = mix(seed, key);
  const random: Random = () => {
    state = mix(state, 1);
    return state / 2 ** 53;
  };
  if (random() >= share) return honest;
  const lie = (amount: number) =>
    pickFrom([0, 2 * scale, 1.2 * scale * random(), 1.2 * scale * random(), 2 * amount * random()], random);
  if (typeof honest === "number") return lie(honest);
  if ("kind" in honest) return Valuation.from(honest).map(lie);
  const options = isSelection(query) ? optionsOf(query) : [];
  const changed = pickFrom(options, random);
  const others = pickFrom([0, 0.5], random);
  return options.filter((option) => honest.includes(option) !== (option === changed || random() < others));
}

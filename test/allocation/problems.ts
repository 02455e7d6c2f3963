import { firstItems } from "../../src/market/bundle.ts";
import { Valuation } from "../../src/market/valuation.ts";
import { pickFrom } from "../../src/numerics/random.ts";

export const XOS_KINDS = ["value", "ownValue", "additive", "unitDemand", "xos"];
export const ALL_KINDS = [...XOS_KINDS, "xor"];

export const upTo = (most, random) => 1 + Math.floor(random() * most);

/** Small whole numbers give ties and zeros; the nudges give near ties on both sides of the tolerance. */
export function randomAmounts(random, scale) {
  const small = () => Math.floor(random() * 5);
  const nudged = () => small() + pickFrom([0, 3e-11, 8e-11, 3e-10, 1e-8], random);
  const draw = pickFrom([small, small, nudged, () => 10 * random()], random);
  return () => scale * draw();
}

export function randomValuation(kind, items, random, amount) {
  const bundle = () => {
    const some = items.filter(() => random() < 0.6);
    return some.length > 0 ? some : [pickFrom(items, random)];
  };
  if (kind === "value") return new Valuation("value", [], [amount()]);
  if (kind === "ownValue") return new Valuation("value", [bundle()], [amount()]);
  if (kind === "oneItem") return new Valuation("value", [[pickFrom(items, random)]], [amount()]);
  let bundles = firstItems(kind === "additive" ? 1 : upTo(3, random)).map(bundle);
  if (kind === "unitDemand") bundles = bundle().map((item) => [item]);
  const numbers = kind === "xor" ? bundles.map(() => 2 * amount()) : bundles.flat().map(amount);
  return new Valuation(kind, bundles, numbers);
}

/** Some of the items that agents value are not on sale. */
export function randomProblem(kinds, random, mostAgents = 4, mostItems = 5) {
  const scale = pickFrom([1, 1, 1e-9, 1e12], random);
  const amount = randomAmounts(random, scale);
  const all = firstItems(upTo(mostItems, random));
  const valuations = firstItems(upTo(mostAgents, random)).map(() =>
    randomValuation(pickFrom(kinds, random), all, random, amount),
  );
  return { valuations, items: all.filter(() => random() < 0.85), tolerance: 1e-10 * scale };
}

export function randomXos(agents, clauses, items, random, density = 1) {
  return firstItems(agents).map(() => {
    const bundles = firstItems(clauses).map(() => firstItems(items).filter(() => random() < density));
    return new Valuation("xos", bundles, bundles.flat().map(random));
  });
}

/** Every way to give each item to an agent or to nobody, the earliest agents first and nobody last. */
export function* assignments(items, agents) {
  for (let code = 0; code < (agents + 1) ** items.length; code++) {
    const holder = (at) => Math.floor(code / (agents + 1) ** (items.length - 1 - at)) % (agents + 1);
    yield firstItems(agents).map((agent) => items.filter((_, at) => holder(at) === agent));
  }
}

export function welfareOf(valuations, bundles) {
  return valuations.reduce((total, valuation, agent) => total + valuation.value(bundles[agent]), 0);
}

export function bruteForce(valuations, items) {
  let best = 0;
  for (const bundles of assignments(items, valuations.length))
    best = Math.max(best, welfareOf(valuations, bundles));
  return best;
}

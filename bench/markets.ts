const UNIFORM = { uniform: [0, 1] };

export function doubleAuction(size: number) {
  const side = (id: string) => [{ id, count: size, prior: { value: UNIFORM } }];
  return { mechanism: "mcafee", buyers: side("buyer"), sellers: side("seller"), check: ["dsic"] };
}

export function singleItem(mechanism: string, bidders: number, value: object = UNIFORM) {
  return { mechanism, items: ["lot"], buyers: [{ id: "bidder", count: bidders, prior: { value } }] };
}

const FACTORS = [0.5, 0.8, 0.9, 1.1, 1.25];

export const SCALED = { ...doubleAuction(10), strategies: [{ name: "scale", factors: FACTORS }] };
/** One truthful, and one for each factor of each agent. */
export const CLEARINGS_A_MARKET = 1 + 20 * FACTORS.length;

/** Buyers with three clauses, each over every item. The sellers share the items equally. */
export function xosMarket(mechanism: string, buyers: number, sellers: number, items: number) {
  const names = Array.from({ length: items }, (_, item) => `item${item + 1}`);
  const valued = (some: string[], top: number) =>
    Object.fromEntries(some.map((name) => [name, { uniform: [0, top] }]));
  const clause = valued(names, 40);
  return {
    mechanism,
    buyers: [{ id: "buyer", count: buyers, prior: { xos: [clause, clause, clause] } }],
    sellers: Array.from({ length: sellers }, (_, seller) => {
      const own = names.filter((_, item) => item % sellers === seller);
      return { id: `seller${seller + 1}`, items: own, prior: { additive: valued(own, 10) } };
    }),
    check: ["dsic"],
  };
}

import { spend } from "../../common/effort.ts";
import { Fault } from "../../common/errors.ts";
import type { Bids } from "./bids.ts";
import { loadedSolver } from "./solver.ts";

/** The solver's tolerances are absolute, so the largest gain is scaled to this, far above them. */
const LARGEST_GAIN = 1e6;

/** A limit on nodes, unlike one on time, gives the same answer on every machine. */
const OPTIONS = {
  output_flag: false,
  mip_rel_gap: 0,
  mip_abs_gap: 0,
  mip_feasibility_tolerance: 1e-9,
  mip_max_nodes: 500,
};

/** Chooses clauses with HiGHS. Returns false if the node limit came before a proof of optimality. */
export function chooseBySolver(bids: Bids): boolean {
  const { text, selectors, size } = writeProgram(bids);
  if (selectors.length === 0) return true;
  const highs = loadedSolver();
  const { optimal, solutionLimit } = highs.constants.modelStatus;
  return highs.withModel({ format: "lp", data: text }, (model) => {
    model.options.set(OPTIONS);
    const { modelStatus } = model.run();
    const pivots = Math.max(0, Number(model.info.get("simplex_iteration_count")));
    spend(5e6 + 1e5 * size + pivots * (1e5 + 100 * size));
    if (modelStatus === solutionLimit) return false;
    if (modelStatus !== optimal) throw new Fault(`the HiGHS solver ended with status ${modelStatus}`);
    const { colValue } = model.getSolution();
    for (const { agent, clause } of selectors) {
      if (colValue[model.getColByName(`c${clause}`)] > 0.5) bids.chosen[agent] = clause;
    }
    return true;
  });
}

/**
 * Maximises the gain over the reserves, in LP format. Only clauses are binary: once they are fixed, some best
 * sharing of the items among them is whole.
 */
function writeProgram(bids: Bids) {
  const { firstClause, firstEntry, item, reserve } = bids;
  const gains: [variable: string, gain: number][] = [];
  const takers = Array.from({ length: bids.items }, (): string[] => []);
  const rows: string[] = [];
  const selectors: { agent: number; clause: number }[] = [];
  for (let agent = 0; agent < bids.agents; agent++) {
    if (!bids.chooses(agent)) continue;
    const options: string[] = [];
    for (let clause = firstClause[agent]; clause < firstClause[agent + 1]; clause++) {
      const surplus = bids.surplus(agent, clause, reserve);
      if (surplus <= 0) continue;
      const selector = `c${clause}`;
      options.push(selector);
      selectors.push({ agent, clause });
      const whole = bids.whole[agent] || firstEntry[clause + 1] === firstEntry[clause] + 1;
      if (whole) gains.push([selector, surplus]);
      for (let entry = firstEntry[clause]; entry < firstEntry[clause + 1]; entry++) {
        const gain = bids.amount[entry] - reserve[item[entry]];
        if (whole) takers[item[entry]].push(selector);
        else if (gain > 0) {
          gains.push([`e${entry}`, gain]);
          takers[item[entry]].push(`e${entry}`);
          rows.push(`e${entry} - ${selector} <= 0`);
        }
      }
    }
    rows.push(...atMostOne(options));
  }
  const largest = gains.reduce((top, [, gain]) => Math.max(top, gain), 0);
  const lines = [
    "Maximize",
    ...gains.map(([variable, gain]) => `+ ${(gain / largest) * LARGEST_GAIN} ${variable}`),
    "Subject To",
    ...rows,
    ...takers.flatMap(atMostOne),
    "Binary",
    ...selectors.map(({ clause }) => `c${clause}`),
    "End",
  ];
  return { text: lines.join("\n"), selectors, size: gains.length };
}

function atMostOne(variables: string[]): string[] {
  return variables.length === 0 ? [] : [`${variables.join("\n+ ")} <= 1`];
}

import { quantile } from "simple-statistics";
import type { Bundle } from "../market/bundle.ts";
import type { Valuation } from "../market/valuation.ts";
import type { DecisionProblem } from "./decision-problem.ts";
import { landmarksAround } from "./line-search.ts";
import { rivalAmounts } from "./reports.ts";
import { type Script, ScriptedPlay } from "./script.ts";

interface MenuEntry {
  play: ScriptedPlay;
  script: Script;
  paid: number;
  won: Map<number | string, { bundle: Bundle; times: number }>;
}

export const MENU_SIZE = 150;
const GRID = 64;
const QUANTILES = 40;
const SHARES = Array.from({ length: QUANTILES }, (_, i) => i / QUANTILES);

/**
 * What each of many one-number reports wins and pays, over the same worlds. An outcome depends on her report
 * and not on her type, so one menu serves every type, and can be learnt from far more worlds than any one
 * type could afford.
 */
export class BidMenu {
  readonly #entries: MenuEntry[];

  constructor(problem: DecisionProblem, prices: readonly number[], kind: "bid" | "report") {
    const { game, agent, worlds, type } = problem;
    this.#entries = amountsFor(problem, prices).map((amount) => {
      const report = { kind: type.kind, bundles: type.bundles, numbers: [amount] };
      const script = kind === "bid" ? { bid: amount } : { report };
      return { script, play: new ScriptedPlay(script), paid: 0, won: new Map() };
    });
    problem.playing(undefined, () => {
      for (const world of worlds) {
        problem.enter(world);
        for (const entry of this.#entries) {
          game.adopt(agent, entry.play);
          game.run(world.coins);
          entry.paid += game.ledger.payments[agent];
          const bundle = game.ledger.holdings(agent);
          if (bundle.length === 0) continue;
          const key = bundle.length === 1 ? bundle[0] : bundle.join();
          const won = entry.won.get(key);
          if (won) won.times++;
          else entry.won.set(key, { bundle, times: 1 });
        }
      }
    });
  }

  bestFor(type: Valuation): Script {
    let best = this.#entries[0];
    let most = -Infinity;
    for (const entry of this.#entries) {
      let utility = -entry.paid;
      for (const { bundle, times } of entry.won.values()) utility += times * type.value(bundle);
      if (utility > most) [best, most] = [entry, utility];
    }
    return best.script;
  }
}

/** An even grid, with more points where her own and her rivals' values lie, and either side of their atoms. */
function amountsFor(problem: DecisionProblem, prices: readonly number[]): number[] {
  const { scale, tolerance } = problem.game.market;
  const { agent, worlds, player } = problem;
  const rivals = [...rivalAmounts(problem, prices)];
  const own = worlds.map(({ profile }) => profile[agent].value(player.agent.scope));
  const amounts = [
    ...Array.from({ length: GRID }, (_, i) => (1.25 * scale * i) / GRID),
    2 * scale,
    ...quantile(own, SHARES),
    ...(rivals.length <= QUANTILES ? landmarksAround(rivals, tolerance) : quantile(rivals, SHARES)),
  ];
  return [...new Set(amounts)].sort((a, b) => a - b);
}

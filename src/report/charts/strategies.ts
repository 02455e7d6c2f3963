import { groupBy } from "../../common/group-by.ts";
import type { ScenarioResult, StrategyGain } from "../../results/format.ts";
import { SEARCH } from "../../results/scenario.ts";
import { colour } from "../styles/palette.ts";
import { intervalName } from "../words.ts";
import { type Chart, category, type Layer, quantity, type Row } from "./chart.ts";
import { rowAxis, zeroLine } from "./layers.ts";

const MOST = { agents: 4, rows: 20 };

/** Each agent's strategies, the agents and the strategies that gain most first. */
export function rankedByAgent(strategies: readonly StrategyGain[]): StrategyGain[][] {
  const ranked = strategies.toSorted((a, b) => b.mean - a.mean);
  return [...groupBy(ranked, ({ agent }) => agent).values()];
}

export function strategiesChart(result: ScenarioResult): Chart | undefined {
  const agents = rankedByAgent(result.strategies).slice(0, MOST.agents);
  if (agents.length === 0) return undefined;
  const domain: string[] = [];
  const rows: Row[] = [];
  for (const gains of agents) {
    domain.push(category(domain.length, gains[0].agent, true));
    for (const { agent, strategy, variant, mean, interval } of gains.slice(0, MOST.rows / agents.length)) {
      const _row = category(domain.length, strategy);
      domain.push(_row);
      rows.push({ agent, strategy, variant, gain: mean, low: interval?.[0], high: interval?.[1], _row });
    }
  }
  const [x, y] = [quantity("gain", "mean gain over truthful play"), rowAxis(domain, "beside")];
  const guide: Layer = { mark: { type: "rule", color: colour("line"), strokeDash: [1, 3] }, encoding: { y } };
  const sampled = rows.some(({ low }) => low !== undefined);
  const reach: Layer = {
    mark: { type: "rule", color: colour("faint"), strokeWidth: 2 },
    encoding: { y, x: { ...x, field: "low" }, x2: { field: "high" } },
  };
  // A mean above zero is marked as a gain only if its whole interval is.
  const test = sampled ? "datum.low > 0" : "datum.gain > 0";
  const note = [
    "Each strategy's best variant, played whatever the types.",
    rows.some(({ strategy }) => strategy === SEARCH) && "The search picks anew at each profile.",
    sampled ? `Lines are ${intervalName(result)}s; diamonds lie wholly above zero.` : "Diamonds mark a gain.",
    rows.length < result.strategies.length &&
      `These are the best ${rows.length} of ${result.strategies.length}.`,
  ];
  return {
    kind: "strategies",
    title: "Gain by agent and strategy",
    note: note.filter(Boolean).join(" "),
    height: 19 * domain.length + 56,
    rows,
    layers: (tooltip) => [
      guide,
      zeroLine("x"),
      ...(sampled ? [reach] : []),
      {
        mark: "point",
        encoding: {
          x,
          y,
          tooltip,
          color: { condition: { test, value: colour("red") }, value: colour("muted") },
          shape: { condition: { test, value: "diamond" }, value: "circle" },
          size: { condition: { test, value: 130 }, value: 50 },
        },
      },
    ],
  };
}

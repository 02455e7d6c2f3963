import { subsets } from "../market/bundle.ts";
import type { Agent, Market } from "../market/market.ts";
import { everyAmount, everyReport } from "../market/reports.ts";
import { type Answer, isSelection, optionsOf, type Query } from "../play/query.ts";
import type { Depth } from "./depth.ts";

const MOST_REPORTS = 4096;

const listed = new WeakMap<Agent, Record<"bid" | "report", Answer[] | undefined>>();

/** Every answer that she may give. Undefined where they are too many for this depth. */
export function everyAnswer(
  { reports }: Market,
  agent: Agent,
  query: Query,
  depth: Depth,
): Answer[] | undefined {
  if (isSelection(query)) {
    const options = optionsOf(query);
    return options.length <= depth.options ? subsets(options) : undefined;
  }
  if (!reports || !depth.everyReport) return undefined;
  const lists = listed.get(agent) ?? {
    bid: everyAmount(reports, MOST_REPORTS),
    report: everyReport(reports, agent, MOST_REPORTS),
  };
  listed.set(agent, lists);
  return lists[query.kind];
}

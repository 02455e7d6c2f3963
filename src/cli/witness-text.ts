// A witness for the terminal: the market, both plays step by step, and the arithmetic.
import { countOf, formatNumber, listOf } from "../common/wording.ts";
import { namesIn } from "../market/holding.ts";
import { endowmentOf } from "../market/market.ts";
import { describeDraws, describeTerms, describeValuation } from "../market/notation.ts";
import type { MarketSpec } from "../market/spec.ts";
import { playsOf, stepText } from "../report/sections/plays.ts";
import { endowmentsIn, expectationsStayGross, netOfEndowment } from "../results/net.ts";
import type { Play, Witness } from "../results/witness.ts";
import { columns, oneLine, wrapped } from "./text.ts";

const MOST_AGENTS = 24;

export function printWitness(summary: string, witness: Witness, market: MarketSpec): void {
  console.log(witnessLines(summary, witness, market).join("\n"));
}

export function witnessLines(summary: string, stored: Witness, market: MarketSpec): string[] {
  const witness = netOfEndowment(stored, market);
  const { truthful, deviating, partsAt, gain } = witness;
  const lines = [...wrapped(summary, ""), "", "Priors", ...priors(market)];
  const types = Object.entries(witness.types).map(([agent, type]) => [agent, JSON.stringify(type)]);
  if (types.length > 0)
    lines.push("", "Types in the run shown", ...columns(types.slice(0, MOST_AGENTS), "  "));
  if ([...endowmentsIn(stored, market).values()].some(Boolean)) {
    const except = expectationsStayGross(stored, market) ? ", but for her expected ones" : "";
    lines.push("", `Utilities are net of endowments${except}.`);
  }
  for (const shown of playsOf(witness)) lines.push("", shown.name, ...play(shown, partsAt));
  if (truthful?.utility !== undefined && deviating?.utility !== undefined) {
    const [after, before, difference] = [deviating.utility, truthful.utility, gain].map((amount) =>
      formatNumber(amount, 6),
    );
    lines.push("", `Gain: ${after} - ${before} = ${difference}`);
  }
  return lines;
}

function priors({ agents, items, supply, kind, draws, log }: MarketSpec): string[] {
  const remarks = [
    kind === "one-sided" &&
      supply &&
      `The auctioneer has ${listOf(namesIn({ items: [...items.keys()], amounts: supply }, items))}.`,
    draws && `Drawn for the market: ${listOf(describeDraws(draws))}.`,
    log && `A market is one of ${countOf(log.auctions.length, "past auction")}.`,
  ].flatMap((remark) => (remark ? wrapped(remark, "  ") : []));
  const rows = agents.slice(0, MOST_AGENTS).flatMap((agent) => {
    const facts = [
      agent.items.length > 0 ? `has ${listOf(namesIn(endowmentOf(agent), items))}` : [],
      describeTerms(agent),
    ].flat();
    return agent.prior.map((type, position) => [
      position > 0 ? "" : agent.id + (facts.length > 0 ? ` (${facts.join("; ")})` : ""),
      (agent.prior.length > 1 ? `p ${formatNumber(type.chance)}: ` : "") + describeValuation(type, items),
    ]);
  });
  const rest = agents.length > MOST_AGENTS ? [`  and ${agents.length - MOST_AGENTS} more agents`] : [];
  return [...remarks, ...columns(rows, "  "), ...rest];
}

function play(
  { steps, outcome, rivals = [], lottery, utility }: Play,
  partsAt: number | undefined,
): string[] {
  const holding = (items: string[]) => listOf(items) || "nothing";
  const lines = [
    ...rivals.flatMap(({ agent, description }) => wrapped(`${agent} plays by ${description}.`, "  ", "    ")),
    ...steps.map((step, at) => oneLine(`${at === partsAt ? ">" : " "} ${at + 1}. ${stepText(step)}`)),
    ...outcome.map(({ agent, holds, pays, utility: own }) =>
      oneLine(
        `  ${agent} ends with ${holding(holds)}, pays ${formatNumber(pays, 6)}, and has utility ${formatNumber(own, 6)}`,
      ),
    ),
  ];
  if (!lottery || utility === undefined) return lines;
  const rows = lottery.map(({ when = "", others, chance, holds, value, pays, utility: own }) => [
    ...[chance, value, pays, own].map((amount) => formatNumber(amount, 6)),
    others ? `${countOf(others, "other holding")}, averaged` : holding(holds),
    when,
  ]);
  const table = columns([["chance", "value", "pays", "utility", "holds", ""], ...rows], "    ");
  return [...lines, `  Expected utility ${formatNumber(utility, 6)}:`, ...table];
}

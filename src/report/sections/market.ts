import { countOf, listOf } from "../../common/wording.ts";
import { sameBundle } from "../../market/bundle.ts";
import { namesIn } from "../../market/holding.ts";
import { endowmentOf, groupsOf } from "../../market/market.ts";
import { describeDraws, describeTerms, describeValuation } from "../../market/notation.ts";
import type { AgentSpec, MarketSpec } from "../../market/spec.ts";
import { KINDS } from "../../market/valuations/index.ts";
import type { ScenarioResult } from "../../results/format.ts";
import { type Content, type Html, html } from "../html.ts";
import type { ScenarioPage } from "../outline.ts";
import { bullets } from "../parts.ts";
import { numbers, table } from "../table.ts";
import { describeChoice, figure, holding } from "../words.ts";

export function marketSection({ id, result }: ScenarioPage): Html {
  const { market, baseline = [] } = result.scenario;
  const baselines = baseline.map(({ agents, strategy }) => {
    const players = listOf(
      agents.map((agent) => market.agents[agent]?.id),
      6,
    );
    return `The baseline of ${players} is ${describeChoice(strategy)}.`;
  });
  const remarks = [
    ...(result.prices && Object.keys(result.prices).length === 0 ? ["No item is put up for trade."] : []),
    ...(result.scenario.warnings ?? []),
    ...result.mechanism.notes,
    ...baselines,
  ];
  return html`<section><h2>The market</h2>${priorsTable(id, "Priors", market)}
    <div class="columns">${pricesTable(id, result.scenario.market, result)}${offersTable(id, result)}${excludedTable(id, result)}</div>
    ${bullets(remarks)}</section>`;
}

const MOST_TYPES = 8;

export function priorsTable(page: string, title: string, market: MarketSpec): Html {
  const typesOf = ([agent]: AgentSpec[]) => [
    ...agent.prior.map(
      (type) =>
        (agent.prior.length > 1 ? `with chance ${figure(type.chance)}: ` : "") +
        describeValuation(type, market.items),
    ),
    ...describeTerms(agent),
  ];
  const names = (group: AgentSpec[]) =>
    group.length > 2 ? `${group[0].id} … ${group[group.length - 1].id}` : listOf(group.map(({ id }) => id));
  const role = (group: AgentSpec[]) =>
    group.length > 1 ? countOf(group.length, group[0].role) : group[0].role;
  const owns = ([agent, ...others]: AgentSpec[]) => {
    const endowment = holding(namesIn(endowmentOf(agent), market.items));
    if (agent.items.length === 0 || others.length === 0) return endowment;
    return `${sameBundle(agent.items, others[0].items) ? endowment : countOf(agent.items.length, "item")} each`;
  };
  const { supply, draws, log } = market;
  const kinds = new Set(market.agents.flatMap(({ prior }) => prior.map(({ kind }) => kind)));
  const note = [
    market.kind === "one-sided" &&
      `The auctioneer holds ${holding(namesIn({ items: [...market.items.keys()], amounts: supply }, market.items))}.`,
    ...new Set(KINDS.filter(({ name }) => kinds.has(name)).map(({ legend }) => legend)),
    draws && `Drawn once for each market, and seen by nobody: ${listOf(describeDraws(draws))}.`,
    log
      ? `A market is one of the ${countOf(log.auctions.length, "auction")} in ${log.source.file}, with its bidders in random seats.`
      : `Agents are ${draws ? "otherwise " : ""}drawn independently.`,
  ];
  return table(groupsOf(market), {
    page,
    title,
    style: "priors",
    columns: [
      {
        title: "Agent",
        value: names,
        show: (group) => [names(group), names(group) !== role(group) && html`<small>${role(group)}</small>`],
      },
      { title: "Role", value: role, show: false },
      market.kind !== "one-sided" && { title: "Owns", value: owns },
      {
        title: "Values",
        value: (group) => typesOf(group).join("; "),
        show: (group) => lines(typesOf(group)),
      },
    ],
    note: note.filter(Boolean).join(" "),
  });
}

function lines(types: string[]): Content {
  const rest = types.length - MOST_TYPES;
  const shown = rest > 1 ? [...types.slice(0, MOST_TYPES), `and ${rest} more types, in the CSV`] : types;
  return shown.map((type) => html`<div>${type}</div>`);
}

export function pricesTable(
  page: string,
  market: MarketSpec,
  { prices = {}, priceErrors }: Pick<ScenarioResult, "prices" | "priceErrors">,
): Content {
  const items = market.items.filter((item) => Object.hasOwn(prices, item));
  if (items.length === 0) return undefined;
  const errors = new Map(Object.entries(priceErrors ?? {}));
  return table(items, {
    page,
    title: errors.size > 0 ? "Prices, estimated" : "Prices",
    columns: [
      { title: "Item", value: (item) => item },
      numbers("Price", (item) => prices[item], 6),
      errors.size > 0 && numbers("Standard error", (item) => errors.get(item), 2),
    ],
  });
}

function offersTable(page: string, { offerChances = [] }: ScenarioResult): Content {
  if (offerChances.length === 0) return undefined;
  return table(offerChances, {
    page,
    title: "Offer chances",
    columns: [
      { title: "Bundle", value: ({ items }) => holding(items) },
      numbers("Chance of an offer, q", ({ chance }) => chance),
    ],
  });
}

function excludedTable(page: string, { excluded = [] }: ScenarioResult): Content {
  if (excluded.length === 0) return undefined;
  return table(excluded, {
    page,
    title: "Left out of trade",
    columns: [
      { title: "Item", value: ({ item }) => item },
      { title: "Reason", value: ({ reason }) => reason },
    ],
  });
}

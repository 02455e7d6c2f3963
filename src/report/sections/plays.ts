// One run of a witness: the types, then the steps of each play side by side.

import { definitionOf } from "../../claims/index.ts";
import type { MarketSpec } from "../../market/spec.ts";
import type { Claim } from "../../play/mechanism.ts";
import type { Step } from "../../play/transcript.ts";
import type { Play, Witness } from "../../results/witness.ts";
import { attribute, type Content, type Html, html } from "../html.ts";
import { type Column, numbers, table } from "../table.ts";
import { describeType, digitsAmong, figure, holding, withoutDust } from "../words.ts";

export interface NamedPlay extends Play {
  name: string;
}

export function playsOf({ truthful, deviating, evidence }: Witness): NamedPlay[] {
  const usual = evidence && definitionOf(evidence.claim).needs === "baseline" ? "Baseline" : "Truthful";
  return [
    ...(truthful ? [{ ...truthful, name: `${usual} play` }] : []),
    ...(deviating ? [{ ...deviating, name: "Deviating play" }] : []),
  ];
}

export function typesTable(page: string, claim: Claim, witness: Witness, market: MarketSpec): Content {
  const { types, agent, partner } = witness;
  const ids = market.agents.map(({ id }) => id).filter((id) => Object.hasOwn(types, id));
  if (ids.length === 0) return undefined;
  const digits = digitsAmong(types);
  const isHers = (id: string) => id === agent || id === partner;
  return table(ids, {
    page,
    title: "True types",
    style: "types",
    featured: (id, position) => position < 6 || isHers(id),
    columns: [
      { title: "Agent", value: (id) => id, show: (id) => (isHers(id) ? html`<b>${id}</b>` : id) },
      { title: "Values", value: (id) => describeType(types[id], digits) },
    ],
    note:
      definitionOf(claim).holdsFor === "own type" &&
      (witness.evidence?.policy
        ? "These are the types of the run shown. The result averages over everyone's."
        : `Only the type of ${agent} is fixed. The others' are those of the run shown, and the result averages over them.`),
  });
}

/** Whether the witness sets two single runs side by side, in which coins and rivals may differ. */
export function comparesRuns({ evidence }: Witness): boolean {
  return evidence?.otherRun !== undefined;
}

export function rivalsTable(page: string, plays: NamedPlay[], witness: Witness): Content {
  const apart = comparesRuns(witness);
  const rows = plays
    .slice(0, apart ? 2 : 1)
    .flatMap(({ name, rivals = [] }) => rivals.map((rival) => ({ ...rival, name })));
  if (rows.length === 0) return undefined;
  return table(rows, {
    page,
    title: "What her rivals do",
    columns: [
      apart && { title: "In", value: ({ name }) => name },
      { title: "Rival", value: ({ agent }) => agent },
      { title: "Plays by", value: ({ description }) => description },
    ],
    note: `All their other answers are truthful${apart ? "" : ", and they play the same way in both plays"}.`,
  });
}

export function stepText({ agent, text, result }: Step): string {
  return `${agent === undefined ? "" : `${agent} `}${text}${result === undefined ? "" : `: ${result}`}`;
}

function stepCell(step: Step | undefined): Content {
  if (!step) return undefined;
  const { kind, agent, text, result } = step;
  const who =
    kind === "coin" ? html`<span class="coin">coin</span>` : agent !== undefined && html`<b>${agent}</b>`;
  // "Seller offered to sell" would read as her own act.
  const passive = agent !== undefined && /^(asked|offered) /.test(text) && "is ";
  return html`${who} ${passive}${text}${result !== undefined && html` <span class="answer">→ ${result}</span>`}`;
}

/** In a long run, this many steps either side of the parting stay in view. */
const CONTEXT = { before: 3, after: 7 };

export function stepsTable(page: string, plays: NamedPlay[], witness: Witness): Content {
  const { partsAt } = witness;
  const apart = comparesRuns(witness);
  const length = Math.max(...plays.map(({ steps }) => steps.length));
  if (length === 0) return html`<p>In this run nobody is asked anything, and nothing moves.</p>`;
  const first = Math.max(0, (partsAt ?? 0) - CONTEXT.before);
  const mark = (at: number) => at === partsAt && html`<strong class="parting">The plays part here</strong>`;
  const played = plays.map(
    ({ name, steps }): Column<number> => ({
      title: name,
      value: (at) => steps[at] && stepText(steps[at]),
      show: (at) => [mark(at), stepCell(steps[at])],
    }),
  );
  return table(
    Array.from({ length }, (_, at) => at),
    {
      page,
      title: apart
        ? "Two runs that look the same to her until she deviates"
        : plays.length > 1
          ? "One run, with the same types and coins"
          : "The run",
      style: "plays",
      featured: (at) => at >= first && at <= first + CONTEXT.before + CONTEXT.after,
      attributes: (at) =>
        attribute(
          "class",
          partsAt !== undefined && (at === partsAt ? "parts" : at < partsAt && !apart && "shared"),
        ),
      columns: [{ title: "Step", value: (at) => at + 1 }, ...played],
    },
  );
}

export function outcomeTable(page: string, play: NamedPlay, witness: Witness): Html {
  const { name, outcome, surplus, othersInvolved } = play;
  const scale = outcome.reduce((total, { pays }) => total + Math.abs(pays), 0);
  const isHers = (id: string) => id === witness.agent || id === witness.partner;
  const note = [
    `The auctioneer takes ${figure(withoutDust(surplus, scale), 6)} in all.`,
    outcome.some(({ pays }) => pays < 0) && "A negative payment is money received.",
    othersInvolved && `Another ${othersInvolved} who trade or pay are not recorded.`,
  ];
  return table(outcome, {
    page,
    title: `${name}: how the run ends`,
    featured: ({ agent }, position) => position < 6 || isHers(agent),
    columns: [
      {
        title: "Agent",
        value: ({ agent }) => agent,
        show: ({ agent }) => (isHers(agent) ? html`<b>${agent}</b>` : agent),
      },
      { title: "Holds", value: ({ holds }) => holding(holds) },
      numbers("Pays", ({ pays }) => withoutDust(pays, scale), 6),
      numbers("Utility", ({ utility }) => withoutDust(utility, scale), 6),
    ],
    note: note.filter(Boolean).join(" "),
  });
}

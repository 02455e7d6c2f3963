import { definitionOf } from "../../claims/index.ts";
import { groupBy } from "../../common/group-by.ts";
import { formatNumber } from "../../common/wording.ts";
import type { MarketSpec } from "../../market/spec.ts";
import type { Witness } from "../../results/witness.ts";
import { namesCode } from "../../runner/plug-ins/load.ts";
import { alternativesChart } from "../charts/alternatives.ts";
import { chart } from "../charts/chart.ts";
import { replayCommand } from "../commands.ts";
import { type Content, type Html, html } from "../html.ts";
import { type Finding, mostTellingFirst, type ScenarioPage } from "../outline.ts";
import { badge, command, fold, standing, withCode } from "../parts.ts";
import { describeSize } from "../words.ts";
import { bottomLine, lotteryTables, shortfallLine } from "./arithmetic.ts";
import { pricesTable, priorsTable } from "./market.ts";
import { outcomeTable, playsOf, rivalsTable, stepsTable, typesTable } from "./plays.ts";

type Refuted = Finding & { witness: Witness };

/** One section for each witness. Claims that fall to the very same plays share theirs. */
export function witnessSections(page: ScenarioPage): Html[] {
  const refuted = mostTellingFirst(page.findings).filter((finding): finding is Refuted => !!finding.witness);
  const groups = groupBy(refuted, ({ witness: { agent, types, truthful, deviating } }) =>
    JSON.stringify([agent, types, truthful, deviating]),
  );
  return [...groups.values()].map((findings, position) => witnessSection(page, findings, position === 0));
}

/** With more agents than this, a run is too long to check on paper. */
const FEW_AGENTS = 6;

function witnessSection(page: ScenarioPage, findings: Refuted[], leading: boolean): Html {
  const { market } = page.result.scenario;
  const labels = findings.map(({ claim }) => definitionOf(claim).label);
  const title = `Why ${new Intl.ListFormat("en-GB").format(labels)} ${labels.length > 1 ? "fall" : "falls"}`;
  const statements = findings.map(
    (finding, position) =>
      html`<p class="statement" id="${finding.anchor}"><span class="headline"><b>${labels[position]}</b> ${badge(finding.verdict)} ${standing(finding)}</span> ${withCode(finding.summary)}</p>`,
  );
  const [finding] = findings;
  const { witness } = finding;
  const full = derivation(page, finding, witness, market, "full");
  const { small } = witness;
  let body: Content = full;
  if (small && isSimpler(small, witness, market)) {
    const heading = `The same failure in a simpler market: ${describeSize(small.market)}`;
    const shrunk = html`<p>${small.summary}</p>${priorsTable(`${finding.anchor}-small`, "Priors of the simpler market", small.market)}
      ${pricesTable(`${finding.anchor}-small`, small.market, small)}
      ${derivation(page, finding, small.witness, small.market, "small")}`;
    const large = market.agents.length > FEW_AGENTS && small.market.agents.length <= FEW_AGENTS;
    body = large
      ? [
          html`<h3>${heading}</h3>`,
          shrunk,
          fold(`The witness in the scenario's own market: ${describeSize(market)}`, full),
        ]
      : [full, fold(heading, shrunk)];
  }
  // A claim that nobody made should not push the rest of the page down.
  const minor = !leading && findings.every(({ claimed, expected }) => !claimed && !expected);
  return html`<section class="witness"><h2>${title}</h2>${statements}${minor ? fold("The witness", body) : body}</section>`;
}

/** Whether a shrunk witness is really smaller or rounder. Often it has only been rescaled. */
function isSimpler(small: NonNullable<Witness["small"]>, witness: Witness, market: MarketSpec): boolean {
  const size = ({ agents, items }: MarketSpec) => agents.length + items.length;
  const isRound = ({ gain, evidence, interval }: Witness) =>
    !interval &&
    [gain, ...(evidence?.types.flatMap(({ numbers }) => numbers) ?? [])].every(
      (amount) => formatNumber(amount, 3) === formatNumber(amount, 9),
    );
  return size(small.market) < size(market) || (isRound(small.witness) && !isRound(witness));
}

function derivation(
  { result }: ScenarioPage,
  { claim, anchor }: Finding,
  witness: Witness,
  market: MarketSpec,
  size: "full" | "small",
): Content {
  const plays = playsOf(witness);
  if (plays.length === 0) return size === "full" && shortfallLine(result, witness);
  const file = size === "small" ? `${anchor}-small` : anchor;
  const curve =
    witness.alternatives && alternativesChart(witness.alternatives, witness.samples !== undefined);
  const code =
    namesCode(result.scenario) &&
    html` Add <code>--code</code> and the scenario's folder to run its code again.`;
  const premises = [
    bottomLine(plays, witness),
    typesTable(file, claim, witness, market),
    rivalsTable(file, plays, witness),
  ];
  const steps = stepsTable(file, plays, witness);
  const outcomes = plays.map((play) => outcomeTable(file, play, witness));
  const lotteries = lotteryTables(file, plays, witness);
  const argument =
    plays.length === 1
      ? html`<div class="pair"><div>${premises}${lotteries}</div><div>${steps}${outcomes}</div></div>`
      : html`<div class="pair"><div>${premises}</div>${curve && chart(file, curve)}</div>
        ${steps}<div class="pair">${outcomes}</div><div class="pair">${lotteries}</div>`;
  return html`${argument}
    <p class="note">To replay it, from the folder that holds results.json:</p>
    ${command(replayCommand(result.name, claim, witness.small !== undefined))}${code && html`<p class="note">${code}</p>`}`;
}

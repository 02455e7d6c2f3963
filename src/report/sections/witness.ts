import { definitionOf } from "../../claims/index.ts";
import { allOf, formatNumber } from "../../common/wording.ts";
import type { MarketSpec } from "../../market/spec.ts";
import { endowmentsIn, expectationsStayGross, netOfEndowment } from "../../results/net.ts";
import type { Witness } from "../../results/witness.ts";
import { namesCode } from "../../runner/plug-ins/load.ts";
import { alternativesChart } from "../charts/alternatives.ts";
import { chart } from "../charts/chart.ts";
import { diagnosisCharts } from "../charts/diagnosis.ts";
import { replayCommand } from "../commands.ts";
import { type Content, type Html, html } from "../html.ts";
import { byWitness, type Finding, opening, type Refuted, type ScenarioPage } from "../outline.ts";
import { badge, command, fold, standing, withCode } from "../parts.ts";
import { describeSize, figure } from "../words.ts";
import { bottomLine, lotteryTables, shortfallLine } from "./arithmetic.ts";
import { pricesTable, priorsTable } from "./market.ts";
import { outcomeTable, playsOf, rivalsTable, stepsTable, typesTable } from "./plays.ts";
import { diagnosisSentence } from "./verdicts.ts";

/** One section for each witness. The `leading` one follows the page's finding, and so does not state it again. */
export function witnessSections(page: ScenarioPage): { leading: Content; others: Content } {
  const groups = byWitness(page.findings);
  const leads = opening(page.findings)[0]?.witness !== undefined;
  const sections = groups.map((findings, position) =>
    witnessSection(page, findings, leads && position === 0),
  );
  return { leading: leads && sections.shift(), others: sections };
}

/** With more agents than this, a run is too long to check on paper. */
const FEW_AGENTS = 6;

function witnessSection(page: ScenarioPage, findings: Refuted[], leading: boolean): Html {
  const { market } = page.result.scenario;
  const labels = findings.map(({ claim }) => definitionOf(claim).label);
  const title = `Why ${allOf(labels)} ${labels.length > 1 ? "fall" : "falls"}`;
  const statements = findings.map(
    (finding, position) =>
      html`<p class="statement" id="${finding.anchor}"><span class="headline"><b>${labels[position]}</b> ${badge(finding.verdict)} ${standing(finding)}</span> ${withCode(finding.summary)}</p>${diagnosisSentence(finding)}`,
  );
  const [finding] = findings;
  const { witness } = finding;
  const diagnosed = findings.find(({ diagnosis }) => diagnosis)?.diagnosis;
  const causes = diagnosed ? diagnosisCharts(diagnosed).map((one) => chart(finding.anchor, one)) : [];
  const full = derivation(page, finding, witness, market, "full", causes);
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
  return html`<section class="witness${leading && " leading"}"><h2>${title}</h2>${leading ? findings.slice(1).map(diagnosisSentence) : statements}${minor ? fold("The witness", body) : body}</section>`;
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

function endowmentNote(witness: Witness, market: MarketSpec): Content {
  const endowments = endowmentsIn(witness, market);
  if (![...endowments.values()].some(Boolean)) return undefined;
  const note = (text: string) => html`<p class="note">${text}</p>`;
  if (expectationsStayGross(witness, market))
    return note(
      `Utilities in the run shown are net of endowments. The expected utilities of ${witness.agent} average over her types, and include her endowment.`,
    );
  const worths = [...endowments]
    .filter(([id, worth]) => worth > 0 && (id === witness.agent || id === witness.partner))
    .map(([id, worth]) => ` The endowment of ${id} is worth ${figure(worth, 6)} to her.`);
  return note(`Utilities are net of endowments, so staying out gives 0.${worths.join("")}`);
}

function derivation(
  { result }: ScenarioPage,
  { claim, anchor }: Finding,
  stored: Witness,
  market: MarketSpec,
  size: "full" | "small",
  causes: Html[] = [],
): Content {
  const witness = netOfEndowment(stored, market);
  const netted = witness.truthful?.utility !== stored.truthful?.utility;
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
    endowmentNote(witness, market),
    typesTable(file, claim, witness, market),
    rivalsTable(file, plays, witness),
  ];
  const steps = stepsTable(file, plays, witness);
  const outcomes = plays.map((play) => outcomeTable(file, play, witness));
  const lotteries = lotteryTables(file, plays, witness, netted);
  const argument =
    plays.length === 1
      ? html`<div class="pair"><div>${premises}${lotteries}</div><div>${steps}${outcomes}</div></div>`
      : html`<div class="pair"><div>${premises}</div>${curve && chart(file, curve)}</div>
        ${causes.length > 0 && html`<div class="pair">${causes}</div>`}${steps}<div class="pair">${outcomes}</div><div class="pair">${lotteries}</div>`;
  return html`${argument}
    <p class="note">To replay it, from the folder that holds results.json:</p>
    ${command(replayCommand(result.name, claim, witness.small !== undefined))}${code && html`<p class="note">${code}</p>`}`;
}

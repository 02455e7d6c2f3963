import { definitionOf } from "../../claims/index.ts";
import { anyOf, countOf } from "../../common/wording.ts";
import { EACH_AGENT } from "../../engine/simulation/deviators.ts";
import type { Regret } from "../../results/format.ts";
import { chart } from "../charts/chart.ts";
import { byTypeChart, convergenceChart, spreadChart } from "../charts/regret.ts";
import { rankedByAgent, strategiesChart } from "../charts/strategies.ts";
import { type Content, type Html, html } from "../html.ts";
import { type Finding, isAboutIncentives, type ScenarioPage } from "../outline.ts";
import { fold } from "../parts.ts";
import { intervals, numbers, table } from "../table.ts";
import { intervalName } from "../words.ts";

/** Under a passing verdict a mean above zero is sampling noise, unless it was forgiven, and is not drawn as a finding. */
export function showsRegret({ verdict, forgiven, agents = {} }: Finding): boolean {
  const open = verdict === "inconclusive" || forgiven !== undefined;
  return verdict === "violated" || (open && Object.values(agents).some(({ max }) => max > 0));
}

export function regretSection(page: ScenarioPage): Content {
  const { id, result } = page;
  const findings = page.findings.filter(isAboutIncentives);
  if (findings.length === 0) return undefined;
  const regretful = findings.filter(showsRegret);
  const alone = regretful.some(
    ({ claim }) => definitionOf(claim).deviators === EACH_AGENT && !definitionOf(claim).needs,
  );
  const charts = [
    alone ? strategiesChart(result) : undefined,
    ...regretful.flatMap((finding) => [
      byTypeChart(finding),
      spreadChart(finding),
      convergenceChart(finding, intervalName(result)),
    ]),
  ];
  const calm = findings
    .filter((finding) => !showsRegret(finding))
    .map(({ claim }) => definitionOf(claim).label);
  const sentence =
    calm.length > 0 &&
    html`<p>No regret was established for ${anyOf(calm)}. The verdicts above say how firmly.</p>`;
  return html`<section><h2>Regret</h2>${sentence}
    <div class="flow">${regretful.map((finding) => regretTable(page, finding))}${charts.map((one) => one && chart(id, one))}</div>
    ${strategiesTable(page)}</section>`;
}

/** A row for each agent, or for each group whose members took turns; the largest regret first. */
export function regretRows({ agents = {} }: Finding): (Regret & { name: string; members: number })[] {
  const rows = new Map<string, Regret & { name: string; members: number }>();
  for (const [agent, regret] of Object.entries(agents)) {
    const key = regret.pooled === undefined ? `agent ${agent}` : `group ${regret.pooled}`;
    rows.set(key, { ...regret, name: regret.pooled ?? agent, members: (rows.get(key)?.members ?? 0) + 1 });
  }
  return [...rows.values()].sort((a, b) => b.mean - a.mean || b.max - a.max);
}

function regretTable({ id, result }: ScenarioPage, finding: Finding): Html {
  const rows = regretRows(finding);
  const pooled = rows.some((row) => row.pooled !== undefined);
  return table(rows, {
    page: id,
    title: `${definitionOf(finding.claim).label} regret by agent`,
    columns: [
      {
        title: "Agent",
        value: ({ name }) => name,
        show: (row) => [
          row.name,
          row.pooled !== undefined && html`<small>${countOf(row.members, "agent")}, pooled</small>`,
        ],
      },
      pooled && { title: "Agents pooled", value: ({ members }) => members, show: false },
      numbers("Largest found", ({ max }) => max),
      numbers("Mean found", ({ mean }) => mean),
      ...intervals(intervalName(result), rows, ({ interval }) => interval),
    ],
    note: pooled && "Identical agents took turns to deviate, and share their group's figures.",
  });
}

function strategiesTable({ id, result }: ScenarioPage): Content {
  const rows = rankedByAgent(result.strategies).flat();
  if (rows.length === 0) return undefined;
  const gains = table(rows, {
    page: id,
    title: "Every strategy's best variant",
    style: "wide",
    columns: [
      { title: "Agent", value: ({ agent }) => agent },
      { title: "Strategy", value: ({ strategy }) => strategy },
      { title: "Variant", value: ({ variant }) => variant },
      numbers("Mean gain", ({ mean }) => mean),
      ...intervals(intervalName(result), rows, ({ interval }) => interval),
    ],
  });
  return fold("What each strategy gains or loses", gains);
}

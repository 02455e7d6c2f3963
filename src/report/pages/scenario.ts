import { countOf } from "../../common/wording.ts";
import { type Html, html } from "../html.ts";
import type { ScenarioPage } from "../outline.ts";
import { baselineGlance, baselineSection } from "../sections/baseline.ts";
import { coverageSection } from "../sections/coverage.ts";
import { learningSection } from "../sections/learning.ts";
import { marketSection } from "../sections/market.ts";
import { regretSection } from "../sections/regret.ts";
import { lead, verdictTable } from "../sections/verdicts.ts";
import { welfareSection } from "../sections/welfare.ts";
import { witnessSections } from "../sections/witness.ts";
import { describeChoice, describeSize } from "../words.ts";

export function scenarioPage(page: ScenarioPage, position: number, all: ScenarioPage[]): Html {
  const { id, result, sweep } = page;
  const { scenario, coverage } = result;
  const [previous, next] = [all[position - 1], all[position + 1]];
  const facts = [
    describeChoice({ ...scenario.mechanism, name: result.mechanism.name }),
    describeSize(scenario.market),
    result.method === "exact"
      ? `exact, over ${countOf(coverage.markets, "profile")}`
      : `sampled, in ${countOf(coverage.markets, "market")}`,
  ];
  // Every program shares one description, which is of the protocol and not of its rule.
  const rule = scenario.mechanism.name !== "command" && result.mechanism.description;
  const witnesses = witnessSections(page);
  return html`<article class="page" id="${id}"><h1>${result.name}</h1>
    <p class="facts">${facts.join(" · ")}${sweep && html` · <a href="#${sweep.id}">part of a sweep</a>`}</p>
    ${rule && html`<p class="rule"><b>The rule.</b> ${rule}</p>`}
    ${lead(page)}${baselineGlance(page)}${witnesses.leading}
    <section><h2>Every claim checked</h2>${scenario.description !== "" && html`<p class="description">${scenario.description}</p>`}
    ${verdictTable(page)}</section>${baselineSection(page)}${marketSection(page)}${witnesses.others}${regretSection(page)}
    ${welfareSection(page)}${learningSection(page)}${coverageSection(result)}
    <nav class="neighbours" aria-label="Other scenarios">
    <span>${previous && html`<a rel="prev" href="#${previous.id}">← ${previous.result.name}</a>`}</span>
    <span>${next && html`<a rel="next" href="#${next.id}">${next.result.name} →</a>`}</span></nav></article>`;
}

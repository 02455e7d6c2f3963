import { CLAIMS, definitionOf, inClaimOrder } from "../../claims/index.ts";
import { countOf, listOf } from "../../common/wording.ts";
import { VERDICTS } from "../../results/format.ts";
import { OTHER_TERMS, VERDICT_TERMS } from "../glossary.ts";
import { type Content, type Html, html } from "../html.ts";
import {
  claimSlug,
  type Finding,
  isKnownFlaw,
  isSurprise,
  mostTellingFirst,
  type Outline,
} from "../outline.ts";
import { badge, expectation, fold } from "../parts.ts";
import { headline } from "../sections/headline.ts";
import { matrix } from "../sections/matrix.ts";

export function overviewPage(outline: Outline): Html {
  const { scenarios, sweeps } = outline;
  const findings = scenarios.flatMap((page) => page.findings);
  const counts = VERDICTS.flatMap((verdict) => {
    const count = findings.filter((finding) => finding.verdict === verdict).length;
    return count > 0 ? [`${count} ${verdict}`] : [];
  });
  const sweepLinks = sweeps.map(
    ({ id, name, parameter, points }) =>
      html`<li><a href="#${id}">${name}</a> <small>${countOf(points.length, "value")} of ${parameter}</small></li>`,
  );
  return html`<article class="page" id="overview"><h1>${headline(outline)}</h1>
    <p class="facts">${countOf(findings.length, "claim")} checked in ${countOf(scenarios.length, "scenario")}${counts.length > 0 && `: ${counts.join(", ")}`}. ${expectations(findings)}</p>
    ${failureList(outline)}
    ${notices(outline, "Surprises", isSurprise)}
    ${notices(outline, "Claimed by the mechanism, and violated as the scenario expected", isKnownFlaw)}
    ${scenarios.length > 0 && html`<section><h2>Scenarios against claims</h2>${matrix("overview", scenarios, true)}</section>`}
    ${sweeps.length > 0 && html`<section><h2>Sweeps</h2><ul class="sweeps">${sweepLinks}</ul></section>`}
    ${guide(findings)}</article>`;
}

function expectations(findings: Finding[]): Content {
  const expected = findings.filter(({ met }) => met !== undefined).length;
  const surprises = findings.filter(isSurprise).length;
  if (expected === 0) return "Nothing was claimed or expected.";
  return surprises > 0
    ? html`<b class="alarm">${surprises} of ${countOf(expected, "expectation")} not met.</b>`
    : `${expected} of ${countOf(expected, "expectation")} met.`;
}

function failureList({ failures }: Outline): Content {
  if (failures.length === 0) return undefined;
  const entries = failures.map(({ name, message }) => html`<li><b>${name}</b><pre>${message}</pre></li>`);
  return html`<section><h2>Failed to run, so nothing is known</h2><ul class="failures">${entries}</ul></section>`;
}

const MOST_NOTICES = 6;

function notices({ scenarios }: Outline, title: string, test: (finding: Finding) => boolean): Content {
  const entries = scenarios.flatMap(({ result, findings }) => {
    const noted = mostTellingFirst(findings.filter(test));
    // Too small a sample leaves every claim open at once, and one notice can speak for them all.
    const [, ...alike] = noted.filter(({ verdict }) => verdict === "inconclusive");
    return noted
      .filter((finding) => !alike.includes(finding))
      .map((finding) => notice(result.name, finding, finding.verdict === "inconclusive" ? alike : []));
  });
  if (entries.length === 0) return undefined;
  const rest = entries.splice(MOST_NOTICES);
  return html`<section><h2>${title}</h2><ul class="notices">${entries}</ul>
    ${rest.length > 0 && fold(`${rest.length} more`, html`<ul class="notices">${rest}</ul>`)}</section>`;
}

function notice(scenario: string, finding: Finding, alike: Finding[]): Html {
  const others = listOf(alike.map(({ claim }) => definitionOf(claim).label));
  return html`<li><a href="#${finding.anchor}">${scenario}</a>
    <span class="headline"><b>${definitionOf(finding.claim).label}</b> ${badge(finding.verdict)}
    ${isSurprise(finding) && html`<span class="standing">${expectation(finding)}</span>`}</span>
    <span>${finding.summary}${others !== "" && html`<small>Also inconclusive: ${others}.</small>`}</span></li>`;
}

function guide(findings: Finding[]): Html {
  const claims = inClaimOrder([...CLAIMS, ...findings.map(({ claim }) => claim)]).map((claim) => {
    const { label, meaning } = definitionOf(claim);
    return html`<div id="about-${claimSlug(claim)}"><dt>${label}</dt><dd>${meaning}</dd></div>`;
  });
  const verdicts = VERDICTS.map(
    (verdict) => html`<div><dt>${badge(verdict)}</dt><dd>${VERDICT_TERMS[verdict].meaning}</dd></div>`,
  );
  const others = OTHER_TERMS.map(([term, meaning]) => html`<div><dt>${term}</dt><dd>${meaning}</dd></div>`);
  return html`<section id="guide"><h2>How to read this report</h2>
    <p>A scenario is a mechanism and a market of agents with public priors. One agent at a time departs from truthful play,
    to see whether she gains. An exact run enumerates the profiles of types, and a sampled run draws them. A dash marks a claim that was not checked.</p>
    <div class="pair"><div><h3>Verdicts</h3><dl>${verdicts}${others}</dl></div><div><h3>Claims</h3><dl>${claims}</dl></div></div></section>`;
}

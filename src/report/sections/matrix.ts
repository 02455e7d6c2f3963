// Scenarios against claims.
import { checkedClaims, definitionOf, inClaimOrder } from "../../claims/index.ts";
import type { Claim } from "../../play/mechanism.ts";
import { VERDICTS } from "../../results/format.ts";
import { VERDICT_TERMS } from "../glossary.ts";
import { attribute, type Content, type Html, html } from "../html.ts";
import { type Finding, isSurprise, type ScenarioPage } from "../outline.ts";
import { badge, csvButton, expectation, fileStem, standing, withoutCode } from "../parts.ts";

function claimsIn(pages: readonly ScenarioPage[]): Claim[] {
  return inClaimOrder(pages.flatMap(({ result }) => Object.keys(result.claims)));
}

export function matrix(page: string, pages: readonly ScenarioPage[], filtered: boolean): Html {
  const claims = claimsIn(pages);
  // Claims that are checked on request are rare, so they share a column.
  const own = checkedClaims({})
    .map(({ name }) => name)
    .filter((claim) => claims.includes(claim));
  const isExtra = ({ claim }: Finding) => !own.some((standard) => standard === claim);
  const extras = own.length < claims.length;
  const heads = own.map(
    (claim) =>
      html`<th scope="col"><a class="term" href="#about-${claim}">${definitionOf(claim).label}</a><small>${definitionOf(claim).gloss}</small></th>`,
  );
  const rows = pages.map(({ id, result, findings }) => {
    const cells = own.map((claim) => cell(findings.filter((finding) => finding.claim === claim)));
    const words = [result.name, result.mechanism.name, result.method, result.scenario.description].join(" ");
    return html`<tr${attribute("data-words", filtered && words.toLowerCase())}>
      <th scope="row"><a href="#${id}">${result.name}</a><small>${result.mechanism.name} · ${result.method}</small></th>
      ${cells}${extras && cell(findings.filter(isExtra), "extra")}</tr>`;
  });
  const title = "Verdicts";
  const key = VERDICTS.map((verdict) => html`<li>${badge(verdict)} ${VERDICT_TERMS[verdict].gloss}</li>`);
  return html`<figure class="matrix" data-file="${fileStem(page, title)}">
    <figcaption><ul class="key">${key}</ul><span class="tools">${csvButton(title, listing(pages))}</span></figcaption>
    ${filtered && filters(claims)}
    <table><thead><tr><th scope="col">Scenario</th>${heads}${extras && html`<th scope="col">Other<small>checked on request</small></th>`}</tr></thead>
    <tbody>${rows}</tbody></table></figure>`;
}

function cell(findings: Finding[], style?: string): Html {
  if (findings.length === 0) return html`<td class="unchecked" title="not checked">–</td>`;
  const links = findings.map((finding) => {
    const { claim, verdict, anchor, summary } = finding;
    const tags = `${verdict}${isSurprise(finding) ? " surprise" : ""}`;
    return html`<a href="#${anchor}" data-claim="${claim}" data-tags="${tags}" title="${withoutCode(summary)}"><span class="claim">${definitionOf(claim).label}</span> ${badge(verdict)} ${standing(finding)}</a>`;
  });
  return html`<td${attribute("class", style)}>${links}</td>`;
}

function filters(claims: Claim[]): Content {
  return html`<form class="filters" role="search">
    <label>Scenario <input type="search" name="words" placeholder="name, mechanism, description" autocomplete="off"></label>
    <label>Claim <select name="claim"><option value="">any</option>
    ${claims.map((claim) => html`<option value="${claim}">${definitionOf(claim).label}</option>`)}</select></label>
    <label>Verdict <select name="tag"><option value="">any</option>
    ${[...VERDICTS, "surprise"].map((tag) => html`<option>${tag}</option>`)}</select></label>
    <output aria-live="polite"></output></form>`;
}

function listing(pages: readonly ScenarioPage[]): string[][] {
  const rows = pages.flatMap(({ result, findings }) =>
    findings.map((finding) => [
      result.name,
      result.mechanism.name,
      result.method,
      finding.claim,
      finding.verdict,
      expectation(finding),
      isSurprise(finding) ? "yes" : "no",
      finding.summary,
    ]),
  );
  return [
    ["Scenario", "Mechanism", "Method", "Claim", "Verdict", "Expectation", "Surprise", "Evidence"],
    ...rows,
  ];
}

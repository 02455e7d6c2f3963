import { definitionOf } from "../../claims/index.ts";
import { attribute, type Content, type Html, html } from "../html.ts";
import { claimSlug, type Finding, isSurprise, opening, type ScenarioPage } from "../outline.ts";
import { badge, expectation, standing, withCode } from "../parts.ts";
import { table } from "../table.ts";

/** The one finding that a reader should take away, and a glance at the rest. */
export function lead({ findings }: ScenarioPage): Html {
  const [finding] = opening(findings);
  if (!finding) return html`<div class="lead"><p>No claim was checked.</p></div>`;
  const { label, gloss } = definitionOf(finding.claim);
  const rest = findings
    .filter((other) => other !== finding)
    .map(
      (other) =>
        html`<li><a class="term" href="#${other.anchor}">${definitionOf(other.claim).label}</a> ${badge(other.verdict)}${isSurprise(other) && html` ${standing(other)}`}</li>`,
    );
  return html`<div class="lead ${finding.verdict}" id="${finding.anchor}">
    <div class="headline"><b>${label}</b> <span>(${gloss})</span> ${badge(finding.verdict)} ${standing(finding)}</div>
    <p>${withCode(finding.summary)}</p>${diagnosisSentence(finding)}</div>
    ${rest.length > 0 && html`<ul class="key glance" aria-label="Other claims">${rest}</ul>`}`;
}

export function diagnosisSentence({ diagnosis }: Finding): Content {
  return diagnosis && html`<p class="diagnosis"><b>Diagnosis.</b> ${diagnosis.summary}</p>`;
}

export function verdictTable({ id, findings }: ScenarioPage): Content {
  if (findings.length === 0) return undefined;
  const [first, ...sharing] = opening(findings);
  const evidence = (row: Finding): Content => {
    if (row === first) return html`<a href="#${first.anchor}">At the top of this page</a>`;
    const { anchor } = sharing.includes(row) ? first : row;
    return [withCode(row.summary), row.witness && html` <a class="onward" href="#${anchor}">See why</a>`];
  };
  return table(findings, {
    page: id,
    title: "Verdicts",
    style: "verdicts stacked",
    attributes: (finding) => [
      attribute("id", finding !== first && (!finding.witness || sharing.includes(finding)) && finding.anchor),
      attribute("class", isSurprise(finding) && "surprise"),
    ],
    columns: [
      {
        title: "Claim",
        value: ({ claim }) => claim,
        show: ({ claim }) =>
          html`<a class="term" href="#about-${claimSlug(claim)}">${definitionOf(claim).label}</a><small>${definitionOf(claim).gloss}</small>`,
      },
      {
        title: "Verdict",
        value: ({ verdict }) => verdict,
        show: (row) => [badge(row.verdict), standing(row)],
      },
      { title: "Expectation", value: expectation, show: false },
      {
        title: "Evidence",
        value: ({ summary }) => summary,
        show: evidence,
      },
      { title: "Bound on mean gain", value: ({ bound }) => bound?.gain, show: false },
      { title: "Bound on share of markets", value: ({ bound }) => bound?.frequency, show: false },
      { title: "Confidence", value: ({ bound }) => bound?.confidence, show: false },
    ],
  });
}

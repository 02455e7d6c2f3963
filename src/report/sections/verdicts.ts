import { definitionOf } from "../../claims/index.ts";
import { attribute, type Content, type Html, html } from "../html.ts";
import { claimSlug, type Finding, isSurprise, mostTellingFirst, type ScenarioPage } from "../outline.ts";
import { badge, expectation, standing, withCode } from "../parts.ts";
import { table } from "../table.ts";

/** The one finding that a reader should take away. */
export function lead({ findings }: ScenarioPage): Html {
  const [finding] = mostTellingFirst(findings);
  if (!finding) return html`<div class="lead"><p>No claim was checked.</p></div>`;
  return html`<div class="lead ${finding.verdict}">
    <div class="headline"><b>${definitionOf(finding.claim).label}</b> ${badge(finding.verdict)} ${standing(finding)}</div>
    <p>${withCode(finding.summary)}${witnessLink(finding)}</p></div>`;
}

function witnessLink({ witness, anchor }: Finding): Content {
  return witness && html` <a class="onward" href="#${anchor}">See why</a>`;
}

export function verdictTable({ id, findings }: ScenarioPage): Content {
  if (findings.length === 0) return undefined;
  return table(findings, {
    page: id,
    title: "Verdicts",
    style: "verdicts stacked",
    attributes: (finding) => [
      attribute("id", !finding.witness && finding.anchor),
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
        show: (row) => [withCode(row.summary), witnessLink(row)],
      },
      { title: "Bound on mean gain", value: ({ bound }) => bound?.gain, show: false },
      { title: "Bound on share of markets", value: ({ bound }) => bound?.frequency, show: false },
      { title: "Confidence", value: ({ bound }) => bound?.confidence, show: false },
    ],
  });
}

// Small pieces that several pages share.
import type { Verdict } from "../results/format.ts";
import { type Datum, toCsv } from "./csv.ts";
import { VERDICT_TERMS } from "./glossary.ts";
import { type Content, type Html, html } from "./html.ts";
import { type Finding, isSurprise, slugOf } from "./outline.ts";

/** The sign, the word and the outline each tell the verdicts apart without the colour. */
export function badge(verdict: Verdict): Html {
  return html`<span class="badge ${verdict}"><i aria-hidden="true">${VERDICT_TERMS[verdict].sign}</i>${verdict}</span>`;
}

export function expectation({ claimed, expected }: Finding): string {
  if (expected === "violated") return claimed ? "claimed, expected to fail" : "expected to fail";
  if (claimed) return "claimed";
  return expected ? "expected to hold" : "not claimed";
}

export function standing(finding: Finding): Html {
  return html`<span class="standing">${isSurprise(finding) && html`<b class="alarm">! Surprise:</b> `}${expectation(finding)}</span>`;
}

export function command(line: string): Html {
  return html`<div class="command"><pre><code>${line}</code></pre><button type="button" data-copy>Copy</button></div>`;
}

export function bullets(items: readonly Content[]): Content {
  return items.length > 0 && html`<ul>${items.map((item) => html`<li>${item}</li>`)}</ul>`;
}

export function fold(title: Content, body: Content): Html {
  return html`<details class="fold"><summary>${title}</summary>${body}</details>`;
}

export function fileStem(page: string, title: string): string {
  return `${page}-${slugOf(title)}`;
}

export function csvButton(title: string, rows: readonly (readonly Datum[])[]): Html {
  return html`<button type="button" aria-label="Save as CSV: ${title}" data-csv="${toCsv(rows)}">CSV</button>`;
}

/** The analysis puts keys and commands between backticks. */
const CODE = /`((?:check|strategies|markets|reports|tolerance|deviations)[\w ,.:{}-]*)`/g;

/** For a tooltip, which can have no markup. */
export function withoutCode(sentence: string): string {
  return sentence.replace(CODE, "$1");
}

export function withCode(sentence: string): Content {
  return sentence.split(CODE).map((part, i) => (i % 2 === 1 ? html`<code>${part}</code>` : part));
}

import { percent } from "../../common/wording.ts";
import type { ScenarioResult } from "../../results/format.ts";
import { repeatCommand, runFlags } from "../commands.ts";
import { type Html, html } from "../html.ts";
import { bullets, command, withCode } from "../parts.ts";

export function coverageSection(result: ScenarioResult): Html {
  const { tried, notTried, statistics } = result.coverage;
  const guarantee =
    statistics &&
    html`<p class="note">The chance of any false “violated” here is at most ${percent(statistics.alpha)} (alpha).
    A bound looser than ${percent(statistics.epsilon)} of markets, or of the largest value, is inconclusive (epsilon).
    ${statistics.intervals === "asymptotic" ? "Gains have no known upper bound here, so these levels and all intervals rest on the largest amounts seen, and are only asymptotic." : "Intervals hold at the sample sizes used."}</p>`;
  return html`<section><h2>How far it looked</h2><div class="pair">
    <div><h3>Searched</h3>${bullets(tried.map(withCode))}</div>
    <div><h3>Not searched</h3>${bullets(notTried.map(withCode))}</div></div>
    ${guarantee}${repetition(result)}</section>`;
}

export function repetition(result: ScenarioResult): Html {
  const line = repeatCommand(result);
  if (line === undefined) {
    return html`<p class="note">This scenario came from a program, not a file. Its options were <code>${runFlags(result)}</code>.</p>`;
  }
  return html`<p class="note">To repeat the ${result.scenario.sweep ? "whole sweep" : "run"}, from the scenario's folder:</p>${command(line)}`;
}

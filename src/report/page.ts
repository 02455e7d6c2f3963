import type { Results } from "../results/format.ts";
import { overviewScript, pageScript, vegaBundles } from "./browser/scripts.ts";
import { Html, html } from "./html.ts";
import { outlineOf } from "./outline.ts";
import { overviewPage } from "./pages/overview.ts";
import { scenarioPage } from "./pages/scenario.ts";
import { sweepPage } from "./pages/sweep.ts";
import { STYLESHEET } from "./styles/stylesheet.ts";

/** The browser itself refuses any request, and any code made from a string. */
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:";

/** The whole report as one file, which depends on the results alone. */
export function renderReport(results: Results): string {
  const outline = outlineOf(results);
  return html`<!doctype html>
    <html lang="en"><head><meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta http-equiv="Content-Security-Policy" content="${POLICY}">
    <title>deviations report</title><link rel="icon" href="data:,">
    <style>${new Html(STYLESHEET)}</style></head>
    <body><header><a class="brand" href="#overview">deviations</a>
    <nav aria-label="Report"><a href="#overview">Overview</a><a href="#guide">Guide</a><button type="button" data-print>Print</button></nav></header>
    <main><noscript><p class="note">Charts and filters need scripts. Everything else is here.</p></noscript>
    ${overviewPage(outline)}${overviewScript()}
    ${outline.sweeps.map((sweep) => sweepPage(sweep, outline))}
    ${outline.scenarios.map(scenarioPage)}</main>
    <footer>Each verdict speaks of its own market alone. Charts by Vega and Vega-Lite, © University of Washington Interactive Data Lab, BSD-3-Clause.</footer>
    ${vegaBundles()}${pageScript()}</body></html>
  `.markup;
}

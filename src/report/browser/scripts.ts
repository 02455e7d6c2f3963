// The other files here run in the browser. Each is one function that is copied into the page as text, so it
// may use its arguments and the browser's globals, and import nothing but types.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { CHART_CONFIG } from "../charts/chart.ts";
import { embedded, Html } from "../html.ts";
import { startButtons } from "./buttons.ts";
import { startCharts } from "./charts.ts";
import { startFilters } from "./filters.ts";
import { startPages } from "./pages.ts";

function script(code: string, attributes = ""): Html {
  return new Html(`<script${attributes}>${code.replace(/<(?=\/script|!--)/gi, "\\x3c")}</script>\n`);
}

/** Read as text, since importing vega takes half a second. The browser runs them when it first draws. */
export function vegaBundles(): Html[] {
  const { resolve } = createRequire(import.meta.url);
  return ["vega", "vega-lite", "vega-embed"].map((name) => {
    const code = readFileSync(join(dirname(resolve(name)), `${name}.min.js`), "utf8");
    return script(code.replace(/^\/\/# sourceMappingURL=.*$/m, ""), ' type="text/plain" data-library');
  });
}

/** tsx wraps named functions in calls to `__name`. */
function ownScript(code: string): Html {
  return script(`{\nconst __name = (named) => named;\n${code}\n}`);
}

/** It follows the overview at once, so that the filters work while the other pages are still being read. */
export function overviewScript(): Html {
  return ownScript(`(${startFilters})();`);
}

export function pageScript(): Html {
  return ownScript(`const charts = (${startCharts})(${embedded(CHART_CONFIG).markup});
(${startButtons})(charts);
(${startPages})(charts);`);
}

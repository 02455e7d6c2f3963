import { countOf } from "../../common/wording.ts";
import { chart } from "../charts/chart.ts";
import { learningCharts } from "../charts/learning.ts";
import { type Content, html } from "../html.ts";
import type { ScenarioPage } from "../outline.ts";
import { numbers, table } from "../table.ts";

export function learningSection({ id, result: { learning } }: ScenarioPage): Content {
  if (!learning) return undefined;
  const factors = table(Object.entries(learning.agents), {
    page: id,
    title: "How each agent ends up scaling her values",
    columns: [
      { title: "Agent", value: ([agent]) => agent },
      numbers("Commonest factor", ([, { favourite }]) => favourite),
      numbers("Mean factor", ([, { meanFactor }]) => meanFactor),
    ],
    note: `A factor of 1 is the truth. This is one history of ${countOf(learning.rounds, "market")}, and decides no verdict.`,
  });
  return html`<section><h2>Agents who learn</h2><p>${learning.summary}</p>
    <div class="pair">${learningCharts(learning).map((one) => chart(id, one))}${factors}</div></section>`;
}

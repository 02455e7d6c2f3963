import { renderReport } from "../../src/report/page.ts";

export const markupOf = (results) => renderReport(results).match(/<main>.*<\/main>/s)[0];

export const textOf = (results) =>
  markupOf(results)
    .replace(/<script.*?<\/script>|<[^>]*>/gs, " ")
    .replace(/\s+/g, " ");

export const chartsOf = (results) =>
  [...markupOf(results).matchAll(/data-kind="(.*?)"/g)].map(([, kind]) => kind);

/** The data of the first chart of a kind. */
export function rowsOf(results, kind: string) {
  const [, spec] = markupOf(results).match(new RegExp(`data-kind="${kind}".*?json">(.*?)</script>`, "s"));
  return JSON.parse(spec).data.values;
}

import { groupBy } from "../common/group-by.ts";
import type { Comparison } from "./claims.ts";
import { countWith } from "./compare.ts";

const ELEMENTS = { changed: "failure", failed: "error", skipped: "skipped" };

/** A suite for each scenario, and a case for each claim. Jenkins's schema allows `skipped` on a suite alone. */
export function junitOf(comparisons: readonly Comparison[]): string {
  const suites = groupBy(comparisons, ({ scenario }) => scenario);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name="deviations" ${countsOf(comparisons)}>`,
    ...[...suites].flatMap(([name, cases]) => [
      `  <testsuite name="${escaped(name)}" ${countsOf(cases)} skipped="${countWith(cases, "skipped")}">`,
      ...cases.map(testCase),
      "  </testsuite>",
    ]),
    "</testsuites>\n",
  ].join("\n");
}

function countsOf(cases: readonly Comparison[]): string {
  const count = (status: Comparison["status"]) => countWith(cases, status);
  return `tests="${cases.length}" failures="${count("changed")}" errors="${count("failed")}"`;
}

function testCase({ scenario, subject, status, text }: Comparison): string {
  const opening = `    <testcase classname="${escaped(scenario)}" name="${escaped(subject)}"`;
  const words = escaped(text);
  if (status === "same")
    return text ? `${opening}><system-out>${words}</system-out></testcase>` : `${opening}/>`;
  const element = ELEMENTS[status];
  return `${opening}><${element} message="${words}">${words}</${element}></testcase>`;
}

/** XML cannot hold most control characters or half a surrogate pair, even as references. */
function escaped(text: string): string {
  return text
    .replace(/[^\P{Cc}\t\n\r]|[\p{Cs}\ufffe\uffff]/gu, "\ufffd")
    .replace(/[&<>"'\t\n\r]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

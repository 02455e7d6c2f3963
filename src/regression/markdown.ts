import type { Comparison } from "./claims.ts";
import { headline, noteworthy } from "./compare.ts";

export function markdownOf(comparisons: readonly Comparison[]): string {
  const rows = noteworthy(comparisons).map(
    ({ scenario, subject, status, text }) =>
      `| ${literal(scenario)} | ${literal(subject)} | ${status} | ${literal(text)} |`,
  );
  const table = ["", "| Scenario | Claim | Status | Detail |", "| --- | --- | --- | --- |", ...rows];
  return `${["## deviations check", "", headline(comparisons), ...(rows.length > 0 ? table : [])].join("\n")}\n`;
}

/**
 * A table cell that shows the text as it is. Code hosts make links of addresses, @names and #numbers whatever
 * their escapes, so a word that may be one goes in a code span.
 */
function literal(text: string): string {
  const words = text.replace(/\p{Cc}+/gu, " ").split(" ");
  return words.map((word) => (/[@#]|:\S|www\./i.test(word) ? codeSpan(word) : escaped(word))).join(" ");
}

function escaped(word: string): string {
  return word.replace(/[\\`*_[\]<>&|~$!]/g, "\\$&");
}

/** Backticks and bars stay outside, where they cannot end the span or the cell. */
function codeSpan(word: string): string {
  return word.replace(/([^`|\\]+)|./g, (mark, plain) =>
    plain ? `\`${plain}\`` : `&#${mark.charCodeAt(0)};`,
  );
}

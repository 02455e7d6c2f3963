// Tables that fit the terminal, whatever they hold.
import { columns, GAP, oneLine, WIDTH, widthOf, wrapped } from "./text.ts";

type Rows = readonly (readonly string[])[];

/** Leaves room beside a name for the method and all the standard claims. */
const WIDEST_CELL = 38;
const WIDEST_TERM = 20;

/** The first row is headings. Columns that do not fit go to further tables, each with the first column again. */
export function fittedTable(rows: Rows): string[] {
  const whole = columns(rows);
  if (whole.every((line) => widthOf(line) <= WIDTH)) return whole;
  const cells = rows.map((row) => row.map((cell) => wrapped(cell, "", "  ", WIDEST_CELL)));
  const widths = cells[0].map((_, column) =>
    cells.flatMap((row) => row[column]).reduce((most, line) => Math.max(most, widthOf(line)), 0),
  );
  const tables = [[0]];
  for (let column = 1; column < widths.length; column++) {
    const used = tables[tables.length - 1].reduce((sum, shown) => sum + widths[shown] + GAP.length, 0);
    if (used + widths[column] > WIDTH) tables.push([0]);
    tables[tables.length - 1].push(column);
  }
  return tables
    .flatMap((shown) => ["", ...columns(cells.flatMap((row) => sideBySide(shown.map((at) => row[at]))))])
    .slice(1);
}

/** Terms, each with its text wrapped beside it. */
export function definitionList(entries: readonly (readonly [string, ...string[]])[]): string[] {
  const longest = entries.reduce((most, [term]) => Math.max(most, widthOf(oneLine(term))), 0);
  const room = WIDTH - GAP.length - Math.min(longest, WIDEST_TERM);
  return columns(
    entries.flatMap(([term, ...paragraphs]) =>
      sideBySide([
        wrapped(term, "", "", WIDEST_TERM),
        paragraphs.flatMap((paragraph) => wrapped(paragraph, "", "", room)),
      ]),
    ),
  );
}

/** Cells of several lines, as rows of one. */
function sideBySide(cells: Rows): string[][] {
  const height = Math.max(...cells.map((lines) => lines.length));
  return Array.from({ length: height }, (_, at) => cells.map((lines) => lines[at] ?? ""));
}

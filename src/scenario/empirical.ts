// The numbers in one column of a CSV file: on their own, or by auction.

import { groupBy } from "../common/group-by.ts";
import {
  type DecimalMark,
  describeAmbiguity,
  isAmbiguous,
  isNumeral,
  type Readings,
  readingsOf,
} from "../common/numerals.ts";
import { countOf } from "../common/wording.ts";
import { readTable } from "./csv.ts";
import { fileError } from "./files.ts";
import { LIMITS } from "./limits.ts";
import { fold, Names, quote, unknownName } from "./names.ts";
import type { EmpiricalFields, LogFields } from "./schema.ts";

interface Cell {
  line: number;
  text: string;
  readings: Readings;
  row: string[];
}

/** Not `#12`, nor a spreadsheet's `#N/A`. */
const COMMENT = /^#(?![\dA-Z])/;
const SUMMARY = /^(grand |sub)?(totals?|sum|summe|gesamt|average|mean):?$/i;
/** What exports write for a missing cell. Rows of several auctions could share it. */
const MISSING = /^(|nan|n\/?a|null|none|#n\/a|#[a-z/0]+[!?])$/i;

function readCells(text: string, { file, column }: EmpiricalFields) {
  const { header, rows } = readTable(text, file, column);
  const { position, delimiter } = header;
  const headings = header.cells.findLastIndex(Boolean) + 1;
  const shortest = rows.reduce((least, row) => Math.min(least, row.cells.length), Infinity);
  const usualLength = Math.max(header.cells.length, shortest);
  const known = new Map<string, Readings>();
  const cells: Cell[] = [];
  for (const { line, cells: row } of rows) {
    const cell: string | undefined = row[position];
    const readings = known.get(cell) ?? readingsOf(cell ?? "");
    known.set(cell, readings);
    const numeral = isNumeral(readings);
    if (!numeral && (COMMENT.test(row[0]) || fold(cell ?? "") === fold(column))) continue;
    const filled = row.findLastIndex(Boolean) + 1;
    // A row longer than the others may hold a number that its own comma has cut in two.
    const split = row.length > usualLength && filled > position + 1;
    const refuse = (cause: string) => fileError(file, line, cause);
    if (cell === undefined || filled > headings || split) {
      const fix =
        cell === undefined
          ? "Complete or remove it."
          : `Put quotes round a cell that holds ${quote(delimiter)}.`;
      throw refuse(`The header has ${countOf(headings, "column")}, and this row has ${row.length}. ${fix}`);
    }
    if (cell === "") continue;
    if (!numeral) {
      throw refuse(
        `${quote(cell)} in column ${quote(column)} is not a number. Correct it, or leave the cell blank.`,
      );
    }
    const [title] = row.filter(Boolean);
    if (SUMMARY.test(title)) throw refuse(`This row, ${quote(title)}, sums up the others. Remove it.`);
    cells.push({ line, text: cell, readings, row });
  }
  if (cells.length === 0) throw fileError(file, header.line, `The column ${quote(column)} has no values.`);
  return { cells, header, delimiter: headings > 1 ? delimiter : undefined };
}

/** One mark serves a whole column, so any cell that fits only one settles the rest. */
function findDecimalMark(cells: readonly Cell[], delimiter: string | undefined, file: string): DecimalMark {
  const telling = cells.find(({ readings }) => readings["."] === undefined || readings[","] === undefined);
  if (telling) return telling.readings["."] === undefined ? "," : ".";
  const doubtful = cells.filter(({ readings }) => isAmbiguous(readings));
  // A point may part thousands beside semicolons, or in a column whose other numbers have no decimals.
  const pointIsDoubtful = delimiter === ";" || (delimiter !== "," && doubtful.length < cells.length);
  const first = doubtful.find(
    ({ text, readings }) => pointIsDoubtful || text.includes(",") || readings.currency === "€",
  );
  if (!first) return ".";
  const fix = 'Add decimal: "." or decimal: "," beside column, to say which is the decimal mark.';
  throw fileError(file, first.line, `${describeAmbiguity(first.text, first.readings)} ${fix}`);
}

export function parseColumn(text: string, fields: EmpiricalFields): number[] {
  const { cells, delimiter } = readCells(text, fields);
  return valuesOf(cells, delimiter, fields);
}

/** The values of each auction, in the order in which the auctions first appear. */
export function parseLog(text: string, { file, auction, value: column, decimal }: LogFields): number[][] {
  const { cells, header, delimiter } = readCells(text, { file, column });
  const values = valuesOf(cells, delimiter, { file, column, decimal });
  const position = new Names("column", header.cells).find(auction);
  const refuse = (cause: string, line = header.line) => fileError(file, line, cause);
  if (position === undefined) throw refuse(unknownName("column", auction, header.cells.filter(Boolean)));
  if (position === header.position) throw refuse("The auction and the value need a column each.");
  if (header.cells.indexOf(header.cells[position]) !== position)
    throw refuse(`Two columns are called ${quote(auction)}. Rename one.`);
  const idOf = ({ row }: Cell) => (row[position] ?? "").normalize("NFKC");
  const nameless = cells.find((cell) => MISSING.test(idOf(cell)));
  if (nameless)
    throw refuse(
      `This row has a value and no ${quote(auction)}. Fill it in, or remove the row.`,
      nameless.line,
    );
  return [...groupBy(cells.keys(), (at) => idOf(cells[at])).values()].map((rows) =>
    rows.map((at) => values[at]),
  );
}

function valuesOf(cells: readonly Cell[], delimiter: string | undefined, fields: EmpiricalFields): number[] {
  const mark = fields.decimal ?? findDecimalMark(cells, delimiter, fields.file);
  const currency = cells.find(({ readings }) => readings.currency)?.readings.currency;
  return cells.map(({ line, text: written, readings }) => {
    const value = readings[mark];
    let fault: string;
    if (value === undefined) fault = `does not fit this column, whose decimal mark is "${mark}"`;
    else if (readings.currency && readings.currency !== currency)
      fault = `is not in ${currency}, as earlier rows are`;
    else if (value < 0) fault = "is negative, and a value cannot be";
    else if (value > LIMITS.magnitude) fault = `is above the limit of ${LIMITS.magnitude}`;
    else return value;
    throw fileError(fields.file, line, `${quote(written)} ${fault}.`);
  });
}

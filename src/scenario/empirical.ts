// The numbers in one column of a CSV file: on their own, or by auction.

import {
  type DecimalMark,
  describeAmbiguity,
  isAmbiguous,
  isNumeral,
  type Readings,
  readingsOf,
} from "../common/numerals.ts";
import { countOf } from "../common/wording.ts";
import { readTable, type Table } from "./csv.ts";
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

function headingsOf({ header }: Table): number {
  return header.cells.findLastIndex(Boolean) + 1;
}

function shortestRow(table: Table): number {
  let least = Infinity;
  for (const { cells } of table.rows()) least = Math.min(least, cells.length);
  return least;
}

/** The cells that hold a number, one at a time: a million of them kept together would take a gigabyte. */
function* cellsOf(table: Table, { file, column }: EmpiricalFields): Generator<Cell> {
  const { header } = table;
  const { position, delimiter } = header;
  const headings = headingsOf(table);
  let shortest: number | undefined;
  const isLonger = ({ length }: string[]) => {
    if (length <= header.cells.length) return false;
    shortest ??= shortestRow(table);
    return length > shortest;
  };
  let empty = true;
  for (const { line, cells: row } of table.rows()) {
    const cell: string | undefined = row[position];
    const readings = readingsOf(cell ?? "");
    const numeral = isNumeral(readings);
    if (!numeral && (COMMENT.test(row[0]) || fold(cell ?? "") === fold(column))) continue;
    const filled = row.findLastIndex(Boolean) + 1;
    // A row longer than the others may hold a number that its own comma has cut in two.
    const split = filled > position + 1 && isLonger(row);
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
    const title = row.find(Boolean) ?? "";
    if (SUMMARY.test(title)) throw refuse(`This row, ${quote(title)}, sums up the others. Remove it.`);
    empty = false;
    yield { line, text: cell, readings, row };
  }
  if (empty) throw fileError(file, header.line, `The column ${quote(column)} has no values.`);
}

/** One mark serves a whole column, so any cell that fits only one settles the rest. */
function findDecimalMark(table: Table, fields: EmpiricalFields): DecimalMark {
  let doubtful: Cell | undefined;
  let continental: Cell | undefined;
  let someWhole = false;
  for (const cell of cellsOf(table, fields)) {
    const { text, readings } = cell;
    if (readings["."] === undefined) return ",";
    if (readings[","] === undefined) return ".";
    if (!isAmbiguous(readings)) someWhole = true;
    else {
      doubtful ??= cell;
      if (text.includes(",") || readings.currency === "€") continental ??= cell;
    }
  }
  const delimiter = headingsOf(table) > 1 ? table.header.delimiter : undefined;
  // A point may part thousands beside semicolons, or in a column whose other numbers have no decimals.
  const first = delimiter === ";" || (delimiter !== "," && someWhole) ? doubtful : continental;
  if (!first) return ".";
  const fix = 'Add decimal: "." or decimal: "," beside column, to say which is the decimal mark.';
  throw fileError(fields.file, first.line, `${describeAmbiguity(first.text, first.readings)} ${fix}`);
}

function forEachValue(
  table: Table,
  fields: EmpiricalFields,
  take: (value: number, cell: Cell) => void,
): void {
  const mark = fields.decimal ?? findDecimalMark(table, fields);
  let currency: string | undefined;
  for (const cell of cellsOf(table, fields)) {
    const { line, text, readings } = cell;
    const refuse = (fault: string) => fileError(fields.file, line, `${quote(text)} ${fault}.`);
    const value = readings[mark];
    currency ??= readings.currency;
    if (value === undefined) throw refuse(`does not fit this column, whose decimal mark is "${mark}"`);
    if (readings.currency && readings.currency !== currency)
      throw refuse(`is not in ${currency}, as earlier rows are`);
    if (value < 0) throw refuse("is negative, and a value cannot be");
    if (value > LIMITS.magnitude) throw refuse(`is above the limit of ${LIMITS.magnitude}`);
    take(value, cell);
  }
}

export function parseColumn(text: string, fields: EmpiricalFields): number[] {
  const values: number[] = [];
  forEachValue(readTable(text, fields.file, fields.column), fields, (value) => values.push(value));
  return values;
}

/** The values of each auction, in the order in which the auctions first appear. */
export function parseLog(text: string, { file, auction, value: column, decimal }: LogFields): number[][] {
  const table = readTable(text, file, column);
  const { header } = table;
  const position = new Names("column", header.cells).find(auction);
  const refuse = (cause: string, line = header.line) => fileError(file, line, cause);
  if (position === undefined) throw refuse(unknownName("column", auction, header.cells.filter(Boolean)));
  if (position === header.position) throw refuse("The auction and the value need a column each.");
  if (header.cells.indexOf(header.cells[position]) !== position)
    throw refuse(`Two columns are called ${quote(auction)}. Rename one.`);
  const auctions = new Map<string, number[]>();
  forEachValue(table, { file, column, decimal }, (value, { line, row }) => {
    const id = (row[position] ?? "").normalize("NFKC");
    if (MISSING.test(id))
      throw refuse(`This row has a value and no ${quote(auction)}. Fill it in, or remove the row.`, line);
    const values = auctions.get(id);
    if (values) values.push(value);
    else auctions.set(id, [value]);
  });
  // A list that has grown keeps room to grow further, which a copy drops.
  return Array.from(auctions.values(), (values) => values.slice());
}

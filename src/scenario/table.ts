// Finds a column in delimited text, whatever the delimiter and whatever stands above the header.
import { createRequire } from "node:module";
import type * as CsvParse from "csv-parse/sync";
import { messageOf } from "../market/errors.ts";
import { fileError } from "./files.ts";
import { fold, Names, quote, unknownName } from "./names.ts";
import { isNumeral, readingsOf } from "./numerals.ts";

export interface Row {
  line: number;
  cells: string[];
}

interface Header extends Row {
  delimiter: string;
  position: number;
  /** The next row has a number in the column, so this is no title. */
  aboveData: boolean;
}

/** With one heading, the first wins: it leaves decimal commas whole. */
const DELIMITERS = ["\t", ";", ",", "|"];
const HEADER_ROWS = 200;
const HEADER_CHARACTERS = 2 ** 18;

function visitRows(
  text: string,
  delimiter: string,
  visit: (row: Row) => void,
  more: CsvParse.Options = {},
): void {
  // Most scenarios have no CSV file, and need not wait for its parser to load.
  const { parse }: typeof CsvParse = createRequire(import.meta.url)("csv-parse/sync");
  parse(text, {
    delimiter,
    record_delimiter: "\n",
    relax_column_count: true,
    relax_quotes: true,
    skip_empty_lines: true,
    ltrim: true,
    ...more,
    on_record(record, { lines }) {
      const cells = record.map((cell) => cell.trim());
      if (cells.some(Boolean)) visit({ line: lines, cells });
      return null;
    },
  });
}

function width({ cells }: Row): number {
  return cells.filter(Boolean).length;
}

function hasNumberAt(row: Row | undefined, position: number): boolean {
  return isNumeral(readingsOf(row?.cells[position] ?? ""));
}

function findHeader(text: string, file: string, column: string): Header {
  const declared = /^"?sep=(.)"?\n/i.exec(text)?.[1];
  const tables = (declared ? [declared] : DELIMITERS).map((delimiter) => {
    const rows: Row[] = [];
    const options = { to: HEADER_ROWS, skip_records_with_error: true };
    visitRows(text.slice(0, HEADER_CHARACTERS), delimiter, (row) => rows.push(row), options);
    return { delimiter, rows: rows.slice(0, HEADER_ROWS) };
  });
  const wanted = fold(column);
  const headers = tables.flatMap(({ delimiter, rows }) =>
    rows.flatMap((row, i): Header[] => {
      const position = row.cells.findIndex((cell) => fold(cell) === wanted);
      return position < 0
        ? []
        : [{ ...row, delimiter, position, aboveData: hasNumberAt(rows[i + 1], position) }];
    }),
  );
  const first = Math.min(...headers.filter((header) => header.aboveData).map((header) => header.line));
  const [header] = headers
    .filter(({ line }) => line <= first)
    .sort((a, b) => Number(b.aboveData) - Number(a.aboveData) || width(b) - width(a));
  if (header) {
    const position = new Names("column", header.cells).find(column) ?? -1;
    if (header.cells.filter((cell) => cell === header.cells[position]).length === 1)
      return { ...header, position };
    throw fileError(file, header.line, `Two columns are called ${quote(column)}. Rename one.`);
  }
  const [likely] = tables
    .flatMap(({ rows }) =>
      rows
        .filter((row, i) => row.cells.some((_, at) => !hasNumberAt(row, at) && hasNumberAt(rows[i + 1], at)))
        .slice(0, 1),
    )
    .sort((a, b) => width(b) - width(a));
  if (likely) throw fileError(file, likely.line, unknownName("column", column, likely.cells.filter(Boolean)));
  throw fileError(file, undefined, `There is no heading ${quote(column)} with numbers under it.`);
}

/** The header that has this column, and the rows under it that are not blank. */
export function readTable(text: string, file: string, column: string): { header: Header; rows: Row[] } {
  const header = findHeader(text, file, column);
  const rows: Row[] = [];
  try {
    visitRows(text, header.delimiter, (row) => row.line > header.line && rows.push(row));
  } catch (error) {
    throw fileError(file, (rows.at(-1) ?? header).line + 1, `This is not valid CSV. ${messageOf(error)}.`);
  }
  return { header, rows };
}

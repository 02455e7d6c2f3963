// Finds a column in delimited text, whatever the delimiter and whatever stands above the header.
import { createRequire } from "node:module";
import type * as CsvParse from "csv-parse/sync";
import { isNumeral, readingsOf } from "../common/numerals.ts";
import { fileError } from "./files.ts";
import { fold, Names, quote, unknownName } from "./names.ts";

interface Row {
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

/** The rows that are not blank, up to the line of a quote that is never closed. */
function parseRows(text: string, delimiter: string, to?: number): { rows: Row[]; brokenAt?: number } {
  // Most scenarios have no CSV file, and need not wait for its parser to load.
  const { parse }: typeof CsvParse = createRequire(import.meta.url)("csv-parse/sync");
  let broken = false;
  const records = parse(text, {
    delimiter,
    to,
    record_delimiter: "\n",
    relax_column_count: true,
    relax_quotes: true,
    ltrim: true,
    skip_records_with_error: true,
    on_skip() {
      broken = true;
    },
  });
  // Lines are counted here because asking the parser for them takes several times as long.
  let line = 1;
  const rows: Row[] = [];
  for (const record of records) {
    // The parser leaves the quotes on a cell that has a space after them.
    const cells = record.map((cell) => cell.trim().replace(/^"(.*)"$/, "$1"));
    if (cells.some(Boolean)) rows.push({ line, cells });
    line++;
    for (const cell of record) if (cell.includes("\n")) line += cell.split("\n").length - 1;
  }
  return { rows, brokenAt: broken ? line : undefined };
}

function width({ cells }: Row): number {
  return cells.filter(Boolean).length;
}

function hasNumberAt(row: Row | undefined, position: number): boolean {
  return isNumeral(readingsOf(row?.cells[position] ?? ""));
}

function findHeader(text: string, file: string, column: string): Header {
  const declared = /^"?sep=([^"\n])"?\n/i.exec(text)?.[1];
  const head = text.slice(0, HEADER_CHARACTERS);
  const tables = (declared ? [declared] : DELIMITERS).map((delimiter) => ({
    delimiter,
    rows: parseRows(head, delimiter, HEADER_ROWS).rows,
  }));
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
  const { rows, brokenAt } = parseRows(text, header.delimiter);
  if (brokenAt) throw fileError(file, brokenAt, "A quote opens in this row and is never closed.");
  return { header, rows: rows.filter(({ line }) => line > header.line) };
}

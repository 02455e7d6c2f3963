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
/** Rows are parsed about this many characters at a time, so that a long file's are never held together. */
const CHUNK_CHARACTERS = 2 ** 14;

/** `broken` if the text ends inside quotes. */
function parseRecords(text: string, delimiter: string): { records: string[][]; broken: boolean } {
  if (!text.includes('"')) {
    const lines = text.replace(/\n$/, "").split("\n");
    return { records: lines.map((line) => line.split(delimiter)), broken: false };
  }
  // Most scenarios have no CSV file, and need not wait for its parser to load.
  const { parse }: typeof CsvParse = createRequire(import.meta.url)("csv-parse/sync");
  let broken = false;
  const records = parse(text, {
    delimiter,
    record_delimiter: "\n",
    relax_column_count: true,
    relax_quotes: true,
    ltrim: true,
    skip_records_with_error: true,
    on_skip() {
      broken = true;
    },
  });
  return { records, broken };
}

/** The rows that are not blank. It returns the line of a quote that is never closed, where they stop. */
function* parseRows(text: string, delimiter: string): Generator<Row, number | undefined> {
  // Lines are counted here because asking the parser for them takes several times as long.
  let line = 1;
  for (let start = 0, size = CHUNK_CHARACTERS; start < text.length; ) {
    const end = text.indexOf("\n", start + size) + 1 || text.length;
    const { records, broken } = parseRecords(text.slice(start, end), delimiter);
    if (broken && end < text.length) {
      size *= 2;
      continue;
    }
    for (const record of records) {
      // The parser leaves the quotes on a cell that has a space after them.
      const cells = record.map((cell) => cell.trim().replace(/^"(.*)"$/, "$1"));
      if (cells.some(Boolean)) yield { line, cells };
      line++;
      for (const cell of record) if (cell.includes("\n")) line += cell.split("\n").length - 1;
    }
    if (broken) return line;
    [start, size] = [end, CHUNK_CHARACTERS];
  }
  return undefined;
}

function firstRows(text: string, delimiter: string): Row[] {
  const rows: Row[] = [];
  for (const row of parseRows(text.slice(0, HEADER_CHARACTERS), delimiter)) {
    if (rows.push(row) === HEADER_ROWS) break;
  }
  return rows;
}

function width({ cells }: Row): number {
  return cells.filter(Boolean).length;
}

function hasNumberAt(row: Row | undefined, position: number): boolean {
  return isNumeral(readingsOf(row?.cells[position] ?? ""));
}

function findHeader(text: string, file: string, column: string): Header {
  const declared = /^"?sep=([^"\n])"?\n/i.exec(text)?.[1];
  const tables = (declared ? [declared] : DELIMITERS).map((delimiter) => ({
    delimiter,
    rows: firstRows(text, delimiter),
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

export interface Table {
  header: Header;
  /** Those under the header that are not blank, parsed anew at each call. */
  rows(): Iterable<Row>;
}

/** The table whose header has this column. */
export function readTable(text: string, file: string, column: string): Table {
  const header = findHeader(text, file, column);
  return {
    header,
    *rows() {
      const all = parseRows(text, header.delimiter);
      let next = all.next();
      for (; !next.done; next = all.next()) if (next.value.line > header.line) yield next.value;
      if (next.value) throw fileError(file, next.value, "A quote opens in this row and is never closed.");
    },
  };
}

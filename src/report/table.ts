import { countOf } from "../common/wording.ts";
import type { Interval } from "../numerics/statistics/bounds.ts";
import type { Datum } from "./csv.ts";
import { attribute, type Content, type Html, html } from "./html.ts";
import { csvButton, fileStem } from "./parts.ts";
import { figure, range } from "./words.ts";

export interface Column<Row> {
  title: string;
  /** What the CSV gets, and the page too unless `show` is given. Without it, the CSV has no such column. */
  value?: (row: Row) => Datum;
  /** `false` keeps the column to the CSV. */
  show?: ((row: Row) => Content) | false;
  numeric?: boolean;
}

interface Table<Row> {
  /** The id of the page, for the name of the CSV. */
  page: string;
  title: string;
  columns: (Column<Row> | false | undefined)[];
  /** `stacked` turns each row into a card on a phone. */
  style?: string;
  attributes?: (row: Row) => Content;
  /** The rows that a long table shows until it is unfolded. By default, the first few. */
  featured?: (row: Row, position: number) => boolean;
  total?: [label: string, amount: string];
  note?: Content;
}

/** A table folds when it is `long`. Past `most` rows, the rest are in the CSV alone. */
const ROWS = { folded: 10, long: 14, most: 200 };

export function table<Row>(rows: readonly Row[], spec: Table<Row>): Html {
  const { page, title, style, attributes, total, note } = spec;
  const { featured = (_, position) => position < ROWS.folded } = spec;
  const all = spec.columns.filter((column) => !!column);
  const shown = all.filter(({ show }) => show !== false);
  const saved = all.filter(({ value }) => value);
  const csv = [
    saved.map((column) => column.title),
    ...rows.map((row) => saved.map(({ value }) => value?.(row))),
  ];

  const listed = rows
    .map((row, position) => ({ row, folded: rows.length > ROWS.long && !featured(row, position) }))
    .filter(({ folded }, position) => !folded || position < ROWS.most);
  const body = listed.map(
    ({ row, folded }) =>
      html`<tr${attributes?.(row)}${folded && html` data-folded`}>${shown.map((column) => cell(column, row))}</tr>`,
  );
  const more =
    listed.length < rows.length
      ? `Show ${listed.length} of ${countOf(rows.length, "row")}; the CSV has them all`
      : `Show all ${rows.length} rows`;
  return html`<figure class="table ${style}" data-file="${fileStem(page, title)}">
    <figcaption><b>${title}</b><span class="tools">${csvButton(title, csv)}</span></figcaption>
    <div class="scroll"><table>
    <thead><tr>${shown.map((column) => html`<th scope="col"${alignment(column)}>${column.title}</th>`)}</tr></thead>
    <tbody>${body}</tbody>
    ${total && html`<tfoot><tr><th scope="row" colspan="${shown.length - 1}">${total[0]}</th><td class="number">${total[1]}</td></tr></tfoot>`}
    </table></div>
    ${listed.some(({ folded }) => folded) && html`<details class="more"><summary>${more}</summary></details>`}
    ${note && html`<p class="note">${note}</p>`}</figure>`;
}

function alignment({ numeric }: { numeric?: boolean }): Content {
  return attribute("class", numeric && "number");
}

function cell<Row>(column: Column<Row>, row: Row): Html {
  const content = column.show ? column.show(row) : column.value?.(row);
  return html`<td${alignment(column)}>${typeof content === "number" ? figure(content) : content}</td>`;
}

export function numbers<Row>(
  title: string,
  value: (row: Row) => number | undefined,
  digits = 4,
): Column<Row> {
  const show = (row: Row) => {
    const amount = value(row);
    return amount === undefined ? "" : figure(amount, digits);
  };
  return { title, value, show, numeric: true };
}

/** One column on the page and two in the CSV; or none, if no row has an interval. */
export function intervals<Row>(
  title: string,
  rows: readonly Row[],
  intervalOf: (row: Row) => Interval | undefined,
): Column<Row>[] {
  if (!rows.some(intervalOf)) return [];
  const show = (row: Row) => {
    const interval = intervalOf(row);
    return interval && range(interval);
  };
  return [
    { title: title[0].toUpperCase() + title.slice(1), show, numeric: true },
    { title: `${title}, low`, value: (row) => intervalOf(row)?.[0], show: false },
    { title: `${title}, high`, value: (row) => intervalOf(row)?.[1], show: false },
  ];
}

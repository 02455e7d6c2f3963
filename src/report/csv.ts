export type Datum = string | number | undefined;

/** What a spreadsheet would take for the start of a formula, full-width forms included. */
const FORMULA = /^(?:\s*[=+\-@＝＋－＠]|[\t\r\n])/;

function field(datum: Datum): string {
  if (typeof datum !== "string") return String(datum ?? "");
  const text = FORMULA.test(datum) ? `'${datum}` : datum;
  // Some spreadsheets split at semicolons or tabs.
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Numbers keep their full precision, and text stays text. */
export function toCsv(rows: readonly (readonly Datum[])[]): string {
  return rows.map((row) => `${row.map(field).join(",")}\n`).join("");
}

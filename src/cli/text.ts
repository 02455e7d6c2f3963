/** Users' names may hold control characters, which a terminal would obey. Line breaks are kept. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, "�");
}

export function oneLine(text: string): string {
  return printable(text.replaceAll("\n", " "));
}

/** Rows in columns. */
export function columns(rows: readonly (readonly string[])[], indent = ""): string[] {
  const cells = rows.map((row) => row.map(oneLine));
  const widths = cells[0]?.map((_, column) =>
    cells.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0),
  );
  return cells.map(
    (row) =>
      indent +
      row
        .map((cell, column) => cell.padEnd(widths[column]))
        .join("  ")
        .trimEnd(),
  );
}

const WIDTH = 100;

export function wrapped(text: string, indent: string, hanging = indent): string[] {
  const lines = [];
  let line = indent;
  for (const word of oneLine(text).split(" ")) {
    if (line.trim() !== "" && line.length + word.length > WIDTH) {
      lines.push(line.trimEnd());
      line = hanging;
    }
    line += `${word} `;
  }
  return [...lines, line.trimEnd()];
}

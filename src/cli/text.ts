export const WIDTH = 100;
export const GAP = "  ";

/** Users' names may hold control characters, which a terminal would obey. Line breaks are kept. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, "�");
}

export function oneLine(text: string): string {
  return printable(text.replaceAll("\n", " "));
}

const DOUBLE = /[\p{sc=Han}\p{sc=Hangul}\p{Emoji_Presentation}\u3000-\u30ff\uff01-\uff60]/gu;
const UNSEEN = /[\p{Mn}\p{Cf}]/gu;

/** The columns that a terminal gives it. */
export function widthOf(text: string): number {
  return [...text.replace(UNSEEN, "").replace(DOUBLE, "..")].length;
}

/** Rows in columns. */
export function columns(rows: readonly (readonly string[])[], indent = ""): string[] {
  const cells = rows.map((row) => row.map(oneLine));
  const widths = cells[0]?.map((_, column) =>
    cells.reduce((most, row) => Math.max(most, widthOf(row[column] ?? "")), 0),
  );
  return cells.map(
    (row) =>
      indent +
      row
        .map((cell, column) => cell + " ".repeat(Math.max(0, (widths[column] ?? 0) - widthOf(cell))))
        .join(GAP)
        .trimEnd(),
  );
}

/** Breaks at spaces, and inside a word only where it is longer than a line. */
export function wrapped(text: string, indent: string, hanging = indent, width = WIDTH): string[] {
  const room = width - Math.max(indent.length, hanging.length);
  const words = oneLine(text)
    .split(" ")
    .flatMap((word) => pieces(word, room));
  const lines = [];
  let line = indent;
  for (const word of words) {
    if (line.trim() !== "" && widthOf(line + word) > width) {
      lines.push(line.trimEnd());
      line = hanging;
    }
    line += `${word} `;
  }
  return [...lines, line.trimEnd()];
}

function pieces(word: string, room: number): string[] {
  if (widthOf(word) <= room) return [word];
  const cut = [""];
  for (const character of word) {
    if (widthOf(cut[cut.length - 1] + character) > room) cut.push("");
    cut[cut.length - 1] += character;
  }
  return cut;
}

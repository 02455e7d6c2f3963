/** Edits between two words, a swap of neighbours counting as one. */
function distance(first: string, second: string): number {
  const rows = [Array.from({ length: second.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= first.length; i++) {
    const row = [i];
    for (let j = 1; j <= second.length; j++) {
      const replace = rows[i - 1][j - 1] + (first[i - 1] === second[j - 1] ? 0 : 1);
      const swapped = i > 1 && j > 1 && first[i - 1] === second[j - 2] && first[i - 2] === second[j - 1];
      row[j] = Math.min(
        rows[i - 1][j] + 1,
        row[j - 1] + 1,
        replace,
        swapped ? rows[i - 2][j - 2] + 1 : replace,
      );
    }
    rows.push(row);
  }
  return rows[first.length][second.length];
}

/** The candidate that a word is most likely a slip for, if any is close. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  const typed = word.slice(0, 80).toLowerCase();
  let best: string | undefined;
  let fewest = Math.max(2, Math.floor(typed.length / 3)) + 1;
  for (const candidate of candidates) {
    // Some whole words of a longer name: "ex-post" for "ex-post-ir".
    if (fewest > 1.5 && `-${candidate.toLowerCase()}-`.includes(`-${typed}-`))
      [best, fewest] = [candidate, 1.5];
    if (Math.abs(candidate.length - typed.length) >= fewest) continue;
    const edits = distance(typed, candidate.toLowerCase());
    if (edits < fewest && edits < Math.max(typed.length, candidate.length))
      [best, fewest] = [candidate, edits];
  }
  return best;
}

/** A sentence to append to an error, with its leading space; or nothing. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const match = nearest(word, candidates);
  return match === undefined ? "" : ` Did you mean "${match}"?`;
}

/**
 * Successive halving: each round drops the worse half and gives those still in doubt twice the worlds. One
 * that has changed nothing goes first, or its 0 would beat a deviation whose gains are rare but large.
 * `gainsOn` gives what each entrant gains in all, over a stretch of the worlds.
 */
export function race<Entrant>(
  entrants: readonly Entrant[],
  worlds: number,
  gainsOn: (left: Entrant[], from: number, to: number) => number[],
): { winner: Entrant; gain: number } | undefined {
  let field = entrants.map((entrant) => ({ entrant, total: 0, differs: false }));
  let used = 0;
  while (used < worlds && field.length > 0) {
    const to = field.length <= 2 ? worlds : Math.min(worlds, used + Math.ceil(worlds / (2 * field.length)));
    for (const [i, gain] of gainsOn(
      field.map(({ entrant }) => entrant),
      used,
      to,
    ).entries()) {
      field[i].total += gain;
      field[i].differs ||= gain !== 0;
    }
    used = to;
    field = field.filter(({ total }) => total > -Infinity);
    field.sort((a, b) => Number(b.differs) - Number(a.differs) || b.total - a.total);
    field = field.slice(0, Math.ceil(field.length / 2));
  }
  return field[0] && { winner: field[0].entrant, gain: field[0].total / used };
}

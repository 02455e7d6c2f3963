/** Each colour by day and by night. Charts are drawn, saved and printed in the first. */
export const PALETTE = {
  paper: ["#ffffff", "#14171c"],
  panel: ["#f5f6f8", "#1d2128"],
  line: ["#dfe2e7", "#333944"],
  faint: ["#9aa2ae", "#6d7684"],
  muted: ["#59616e", "#a3abb8"],
  ink: ["#1a1e25", "#e8ebf0"],
  blue: ["#1f5bb5", "#86b4f7"],
  green: ["#17693c", "#7bd6a0"],
  red: ["#b3261e", "#ff9d94"],
  amber: ["#855600", "#eac162"],
  purple: ["#7a3fb0", "#c9a2f2"],
  "green-wash": ["#dff2e6", "#193827"],
  "red-wash": ["#fdebe9", "#40211f"],
  "amber-wash": ["#fff5d9", "#372e15"],
} as const;

export function colour(name: keyof typeof PALETTE): string {
  return PALETTE[name][0];
}

export const FONT = '-apple-system, "Segoe UI", Roboto, Helvetica, Arial, sans-serif';

// An unsupported Node must be able to parse this file and its imports, so they keep to Node 12's syntax.
import { NODE_RANGE } from "./package.ts";

/** Why this Node cannot be used, if so. The range is alternatives of the forms `^1.2.3` and `>=1.2.3`. */
export function nodeRefusal(version = process.versions.node): string | undefined {
  const [major, minor, patch] = partsOf(version);
  const alternatives = NODE_RANGE.split("||").map((text) => ({
    least: partsOf(text),
    open: text.includes(">="),
  }));
  const supported = alternatives.some(
    ({ least, open }) =>
      (open || major === least[0]) && (major - least[0] || minor - least[1] || patch - least[2]) >= 0,
  );
  if (supported) return undefined;
  const words = alternatives.map(
    ({ least, open }) => `${least.join(".")} or ${open ? "later" : `a later ${least[0]}.x`}`,
  );
  return `deviations needs Node ${words.join(", or ")}. This is Node ${version}.`;
}

function partsOf(version: string): number[] {
  return version
    .replace(/^\D+/, "")
    .split(".", 3)
    .map((part) => Number.parseInt(part, 10));
}

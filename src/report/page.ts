import type { Results } from "../analysis/results.ts";
import { countOf } from "../market/notation.ts";

export function renderReport({ scenarios }: Results): string {
  return `<!doctype html><title>deviations</title><p>${countOf(scenarios.length, "scenario")}</p>\n`;
}

import * as z from "zod";
import { parsedOrNothing } from "../common/json.ts";
import { isMapping } from "../scenario/data.ts";
import { fileError, readDataFile } from "../scenario/files.ts";
import { BASELINE_VERSION, type Entry, entrySchema } from "./baseline.ts";

const schema = z.strictObject({ baselineVersion: z.number(), scenarios: z.array(entrySchema) });

export function readBaselineFile(path: string): Entry[] {
  const refuse = (cause: string) => fileError(path, undefined, cause);
  const text = readDataFile(path, path);
  const data = parsedOrNothing(text);
  if (data === undefined) {
    const cause = /^<{7} /m.test(text) ? "It has an unresolved merge conflict" : "It is not valid JSON";
    throw refuse(`${cause}. Mend it, or delete it and write it again with --update.`);
  }
  if (!isMapping(data) || typeof data.baselineVersion !== "number")
    throw refuse("It is not a baseline that `deviations check --update` wrote.");
  if (data.baselineVersion !== BASELINE_VERSION)
    throw refuse(
      `Its format is ${data.baselineVersion}, and this version of deviations reads ${BASELINE_VERSION}.`,
    );
  const { data: baseline, error } = schema.safeParse(data);
  if (error)
    throw refuse(`${error.issues[0].path.join(".") || "The baseline"} is wrong. ${error.issues[0].message}.`);
  const names = new Set<string>();
  for (const { name } of baseline.scenarios) {
    if (names.has(name)) throw refuse(`It lists the scenario ${JSON.stringify(name)} twice.`);
    names.add(name);
  }
  return baseline.scenarios;
}

/** In a fixed order and a fact a line, so that a diff shows what moved and nothing else. */
export function baselineText(entries: readonly Entry[]): string {
  const scenarios = entries.toSorted((a, b) => (a.name < b.name ? -1 : 1));
  return `${laidOut({ baselineVersion: BASELINE_VERSION, scenarios }, "")}\n`;
}

function laidOut(data: unknown, indent: string): string {
  if (typeof data !== "object" || data === null) return JSON.stringify(data);
  const members = Object.entries(data).filter(([, value]) => value !== undefined);
  const parts = members.map(
    ([key, value]) => (Array.isArray(data) ? "" : `"${key}": `) + laidOut(value, `${indent}  `),
  );
  const [open, close] = Array.isArray(data) ? "[]" : "{}";
  const flat = members.every(([, value]) => !isMapping(value)) && parts.every((part) => !part.includes("\n"));
  if (flat) return open + parts.join(", ") + close;
  return `${open}\n${parts.map((part) => `${indent}  ${part}`).join(",\n")}\n${indent}${close}`;
}

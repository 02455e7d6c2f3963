// Checks the options of a mechanism or strategy, whose numbers may be spelt as anywhere else in a scenario.
import type { core, ZodType } from "zod";
import { readShare } from "./numerals.ts";

type Issue = core.$ZodIssue;
type Path = readonly PropertyKey[];

interface Spelling {
  path: Path;
  reading: NonNullable<ReturnType<typeof readShare>>;
}

/**
 * Text becomes a number only where the schema has refused it for want of one, so text that is meant as text stays.
 * Going by the issues serves a user's schema too, however it is built and whichever copy of zod built it.
 */
export function parseOptions(schema: ZodType, given: unknown): { data: unknown } | { issue: Issue } {
  const parsed = schema.safeParse(given);
  if (parsed.success) return { data: parsed.data };
  const { issues } = parsed.error;
  const spellings = issues.flatMap((issue) => spellingsAt(issue, given, []));
  if (spellings.length === 0) return { issue: issues[0] };
  let options = given;
  for (const { path, reading } of spellings) {
    if (typeof reading === "number") options = replaced(options, path, reading);
    else {
      const message = `${reading.ambiguity} Write the one that you mean`;
      return { issue: { code: "custom", path: [...path], message } };
    }
  }
  return parseOptions(schema, options);
}

function spellingsAt(issue: Issue, options: unknown, parent: Path): Spelling[] {
  const path = [...parent, ...issue.path];
  if (issue.code === "invalid_union") {
    const branches = branchesOf(issue, path, parent).map(({ issues, start }) =>
      issues.map((inner) => spellingsAt(inner, options, start)),
    );
    // The branch that was meant is one that has nothing else wrong.
    return branches.find((branch) => branch.every((spellings) => spellings.length > 0))?.flat() ?? [];
  }
  const text = path.reduce<unknown>((data, step) => Object(data)[step], options);
  const reading = typeof text === "string" && wantsNumber(issue) ? readShare(text) : undefined;
  if (reading === undefined || (typeof reading === "number" && !Number.isFinite(reading))) return [];
  return [{ path, reading }];
}

/** Zod 3 lists a union's issues under another name, and with their whole paths. */
function branchesOf(issue: core.$ZodIssueInvalidUnion, path: Path, parent: Path) {
  const { errors = [], unionErrors = [] } = issue as typeof issue & { unionErrors?: { issues: Issue[] }[] };
  return [
    ...errors.map((issues) => ({ issues, start: path })),
    ...unionErrors.map(({ issues }) => ({ issues, start: parent })),
  ];
}

function wantsNumber(issue: Issue): boolean {
  if (issue.code === "invalid_value") return issue.values.some((value) => typeof value === "number");
  return issue.code === "invalid_type" && issue.expected === "number";
}

function replaced(data: unknown, [step, ...rest]: Path, number: number): unknown {
  if (step === undefined) return number;
  const inner = replaced(Object(data)[step], rest, number);
  return Array.isArray(data) ? data.with(Number(step), inner) : { ...Object(data), [step]: inner };
}

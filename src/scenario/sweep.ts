import { InputError, type InputPath } from "../common/errors.ts";
import { didYouMean } from "../common/spelling.ts";
import { describeData, isMapping, keyIn, mapScalars, meaningOf, measure } from "./data.ts";
import { validate } from "./fields.ts";
import { checkLimit, LIMITS } from "./limits.ts";
import { firstRepeat, fold } from "./names.ts";
import { sweepSchema } from "./schema.ts";

/** One scenario of a file. */
export interface Point {
  data: unknown;
  setting?: { parameter: string; value: number | string };
  /** Where a path into `data` is written: a swept value stands in the sweep's list. */
  origin(path: InputPath): InputPath;
}

export const PLACEHOLDER = /^\$[A-Za-z_][\w-]*$/;

/** Short words for a value, such as `k-double, k: 0.3`. */
function labelOf(value: unknown, nested = false): string {
  if (Array.isArray(value)) return `[${value.map((entry) => labelOf(entry, true)).join(", ")}]`;
  if (!isMapping(value)) return typeof value === "string" ? value : describeData(meaningOf(value));
  const parts = Object.entries(value).map(
    ([key, entry]) => `${fold(key) === "name" ? "" : `${key}: `}${labelOf(entry, true)}`,
  );
  return nested ? `{${parts.join(", ")}}` : parts.join(", ");
}

function findUses(body: unknown, placeholder: string): InputPath[] {
  const uses: InputPath[] = [];
  const others = new Set<string>();
  mapScalars(body, (scalar, path) => {
    if (scalar === placeholder) uses.push(path);
    else if (typeof scalar === "string" && PLACEHOLDER.test(scalar)) others.add(scalar);
  });
  if (uses.length > 0) return uses;
  const hint = didYouMean(
    placeholder.slice(1),
    [...others].map((other) => other.slice(1)),
  );
  throw new InputError(`The sweep changes nothing: no value is written ${placeholder}.${hint}`, [
    "sweep",
    "parameter",
  ]);
}

function startsWith(path: InputPath, start: InputPath): boolean {
  return (
    start.length <= path.length && start.every((step, i) => fold(String(step)) === fold(String(path[i])))
  );
}

export function expandSweep(data: unknown): Point[] {
  measure(data);
  const key = isMapping(data) ? keyIn(data, "sweep") : undefined;
  if (!isMapping(data) || key === undefined || data[key] === undefined)
    return [{ data, origin: (path) => path }];
  const sweep = validate(sweepSchema, data[key], ["sweep"]);
  const parameter = sweep.parameter.replace(/^\$/, "");
  const placeholder = `$${parameter}`;
  if (!PLACEHOLDER.test(placeholder)) {
    throw new InputError("A sweep's parameter must be a word, such as n.", ["sweep", "parameter"]);
  }
  const at = ["sweep", "values"];
  checkLimit(sweep.values.length, LIMITS.sweepPoints, "values in the sweep", at);
  const labels = sweep.values.map((value) => labelOf(value));
  const repeat = firstRepeat(labels);
  if (repeat >= 0)
    throw new InputError(`The sweep takes the value ${labels[repeat]} twice.`, [...at, repeat]);

  const { [key]: _, ...body } = data;
  const uses = findUses(body, placeholder);
  const nodes = measure(body) * labels.length + uses.length * (measure(sweep.values) - labels.length - 1);
  checkLimit(nodes, LIMITS.nodes, "values, with every point of the sweep written out", at);
  return sweep.values.map((value, i) => {
    const number = meaningOf(value);
    const filled = mapScalars(body, (scalar) => (scalar === placeholder ? value : scalar));
    return {
      // The sweep stays in, so that the schema sees a second one in another letter case.
      data: Object.assign(filled as object, { [key]: data[key] }),
      setting: {
        parameter,
        value: typeof number === "number" && Number.isFinite(number) ? number + 0 : labels[i],
      },
      origin(path) {
        const use = uses.find((start) => startsWith(path, start));
        return use ? [...at, i, ...path.slice(use.length)] : path;
      },
    };
  });
}

// The parts that the schema is built from. Each takes the spellings that people use, and words its errors.
import * as z from "zod";
import { InputError, type InputPath } from "../common/errors.ts";
import { readNumber, readShare } from "../common/numerals.ts";
import { describeData, isMapping, meaningOf, Spelled } from "./data.ts";
import { LIMITS } from "./limits.ts";
import { commaHint, fold, Names, quote, unknownName } from "./names.ts";

type Wording = (subject: string) => string;

/** The words are made late, when the issue's whole path is known. */
function refuse(context: z.RefinementCtx, wording: Wording, path: InputPath = []): never {
  context.addIssue({ code: "custom", path: [...path], params: { wording } });
  return z.NEVER;
}

function mustBe(wanted: string, data: unknown): Wording {
  return (subject) =>
    data === undefined
      ? `${subject} is missing.`
      : `${subject} must be ${wanted}, not ${describeData(data)}.`;
}

/** Applies `schema` to what `tidy` makes of the input. Editors see `schema` alone. */
function tidied<Input, Schema extends z.ZodType>(
  tidy: (data: Input, context: z.RefinementCtx) => unknown,
  schema: Schema,
) {
  return z.preprocess<unknown, Schema, Input>(tidy, schema);
}

function textField(wanted: string, least: number) {
  return tidied((data: string | number, context) => {
    const written: unknown = data;
    const spelling = written instanceof Spelled ? written.text : data;
    const isScalar = ["string", "number", "boolean"].includes(typeof spelling);
    const text = isScalar ? String(spelling).trim() : undefined;
    return text !== undefined && text.length >= least ? text : refuse(context, mustBe(wanted, data));
  }, z.string());
}

export const freeText = textField("text", 0).meta({ type: ["string", "number"] });
export const label = textField("a name", 1).meta({ id: "name", type: ["string", "number"] });

/** `wanted` says in words what `range` accepts. */
export function numeric(wanted: string, range: z.ZodNumber, { percent = false } = {}) {
  return tidied((data: number | string, context) => {
    const written = meaningOf(data);
    const read = typeof written === "string" ? (percent ? readShare : readNumber)(written) : written;
    if (typeof written === "string" && isMapping(read)) {
      return refuse(context, () => `${read.ambiguity} Write the one that you mean.`);
    }
    if (typeof read !== "number") return refuse(context, mustBe(wanted, data));
    if (!Number.isFinite(read)) return refuse(context, mustBe("a finite number", data));
    if (Math.abs(read) > LIMITS.magnitude)
      return refuse(context, mustBe(`at most ${LIMITS.magnitude} in size`, data));
    const number = read + 0;
    return range.safeParse(number).success ? number : refuse(context, mustBe(wanted, data));
  }, range);
}

const FLAGS = new Map([
  ["true", true],
  ["yes", true],
  ["false", false],
  ["no", false],
]);

export function flag(wanted: string) {
  return tidied(
    (data: boolean, context) =>
      FLAGS.get(fold(String(meaningOf(data)))) ?? refuse(context, mustBe(wanted, data)),
    z.boolean(),
  );
}

export function oneOf<const Word extends string>(noun: string, words: readonly Word[]) {
  const known = new Names(noun, words);
  return tidied((data: Word, context) => {
    if (typeof data !== "string") return refuse(context, mustBe(`one of ${words.join(", ")}`, data));
    return words[known.find(data) ?? -1] ?? refuse(context, () => unknownName(noun, data, words));
  }, z.enum(words));
}

export function list<Entry extends z.ZodType>(entry: Entry, { least = 0, exactly = 0 } = {}) {
  const wanted = exactly ? `a list of ${exactly}` : `a list${least ? " with at least one entry" : ""}`;
  const entries = z.array(entry);
  return tidied(
    (data: readonly z.input<Entry>[], context) => {
      const fits = Array.isArray(data) && (exactly ? data.length === exactly : data.length >= least);
      return fits ? data : refuse(context, mustBe(wanted, data));
    },
    exactly ? entries.length(exactly) : least ? entries.min(least) : entries,
  );
}

function withKnownKeys(
  data: unknown,
  keys: Names,
  context: z.RefinementCtx,
  unknown?: (key: string) => string,
) {
  if (!isMapping(data)) return refuse(context, mustBe("a mapping", data));
  const known = new Map<string, unknown>();
  const others: [string, unknown][] = [];
  for (const [written, value] of Object.entries(data)) {
    const key = keys.all[keys.find(written) ?? -1];
    if (known.has(key)) return refuse(context, () => `The key ${quote(key)} is repeated.`, [written]);
    if (key !== undefined) known.set(key, value);
    else if (unknown) return refuse(context, () => unknown(written), [written]);
    else others.push([written, value]);
  }
  return { known: Object.fromEntries(known), others };
}

/** A mapping with these keys, in any letter case, and no others. */
export function fields<Shape extends z.ZodRawShape>(shape: Shape, noun = "key") {
  const keys = new Names(noun, Object.keys(shape));
  const object = z.strictObject(shape);
  const unknown = (key: string) => unknownName(noun, key, keys.all) + commaHint(key);
  return tidied(
    (data: z.input<typeof object>, context) => withKnownKeys(data, keys, context, unknown).known,
    object,
  );
}

/** A mapping with these keys and any others, which are gathered under `options` as they are. */
export function fieldsAndOptions<Shape extends z.ZodRawShape>(shape: Shape) {
  const keys = new Names("key", Object.keys(shape));
  const options = z
    .custom<[string, unknown][]>()
    .optional()
    .meta({ description: "Like any other key, an option." });
  return tidied((data: z.input<z.ZodObject<Shape>> & Record<string, unknown>, context) => {
    const { known, others } = withKnownKeys(data, keys, context);
    return { ...known, options: others };
  }, z.looseObject(shape).extend({ options }));
}

/** A mapping from users' names. It is read into a Map because zod's records drop `__proto__`. Editors are told `entry`. */
export function byName<Value extends z.ZodType>(value: Value, entry: object) {
  return tidied(
    (data: Record<string, z.input<Value>>, context) =>
      isMapping(data) ? new Map(Object.entries(data)) : refuse(context, mustBe("a mapping", data)),
    z.map(z.string(), value),
  ).meta({ type: "object", additionalProperties: entry });
}

/** The form of the input decides which of the two speaks for an error. A list counts as a scalar. */
export function scalarOrMapping<Scalar extends z.ZodType, Full extends z.ZodType>(
  scalar: Scalar,
  mapping: Full,
) {
  return z.union([scalar, mapping]).nonoptional();
}

/** Text that passes `isText` is kept as it is, and anything else must pass `schema`. Editors are told `text`. */
export function orText<Schema extends z.ZodType>(
  schema: Schema,
  isText: (data: string) => boolean,
  text: object,
) {
  const { $schema: _, ...usual } = z.toJSONSchema(schema, { io: "input" });
  return z
    .custom<z.input<Schema> | string>()
    .transform((data, context): z.output<Schema> | string => {
      if (typeof data === "string" && isText(data)) return data.trim();
      const parsed = schema.safeParse(data);
      if (parsed.success) return parsed.data;
      return refuse(context, (parsed.error.issues[0] as z.core.$ZodIssueCustom).params?.wording);
    })
    .meta({ anyOf: [usual, { type: "string", ...text }] });
}

function subjectOf(path: InputPath): string {
  const last = path.at(-1);
  if (last === undefined) return "A scenario";
  return typeof last === "string"
    ? quote(last)
    : `Entry ${last + 1} of ${quote(String(path.findLast((step) => typeof step === "string")))}`;
}

function errorFrom(issue: z.core.$ZodIssue, parent: InputPath): InputError {
  const path = [...parent, ...issue.path.map((step) => (typeof step === "number" ? step : String(step)))];
  if (issue.code === "invalid_union") return errorFrom(issue.errors[isMapping(issue.input) ? 1 : 0][0], path);
  const wording: Wording | undefined = issue.code === "custom" ? issue.params?.wording : undefined;
  return new InputError(wording?.(subjectOf(path)) ?? `${subjectOf(path)} ${issue.message}.`, path);
}

export function validate<Schema extends z.ZodType>(
  schema: Schema,
  data: unknown,
  path: InputPath = [],
): z.output<Schema> {
  // Only the first issue is shown, and gathering a million would take long. Zod's typings omit `abortEarly`.
  const options = { reportInput: true, abortEarly: true };
  const result = schema.safeParse(data, options);
  if (result.success) return result.data;
  throw errorFrom(result.error.issues[0], path);
}

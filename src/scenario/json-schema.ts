import * as z from "zod";
import { isMapping, type Mapping } from "./data.ts";
import { scenarioSchema } from "./schema.ts";
import { PLACEHOLDER } from "./sweep.ts";

const SPELLINGS = {
  swept: { type: "string", pattern: PLACEHOLDER.source, description: "The parameter of the sweep." },
  numeral: {
    type: "string",
    pattern: "^[^0-9]{0,5}[0-9¼-¾⅐-⅞]",
    description: "A number such as 1/3 or 25%.",
  },
};

/** Lets a sweep's `$n` stand for any value, and text for any number. */
function widen(schema: unknown): unknown {
  if (!isMapping(schema)) return schema;
  const { description, ...rest } = widenParts(schema);
  // A reference or a union is widened in its parts.
  if (typeof rest.type !== "string") return { description, ...rest };
  const spellings = rest.type === "number" || rest.type === "integer" ? ["swept", "numeral"] : ["swept"];
  return { description, anyOf: [rest, ...spellings.map((name) => ({ $ref: `#/$defs/${name}` }))] };
}

function mapValues(mapping: Mapping, change: (value: unknown) => unknown): Mapping {
  return Object.fromEntries(Object.entries(mapping).map(([key, value]) => [key, change(value)]));
}

function widenParts(schema: Mapping): Mapping {
  const { properties, additionalProperties, items, anyOf, $defs } = schema;
  return {
    ...schema,
    ...(isMapping(properties) && { properties: mapValues(properties, widen) }),
    ...(isMapping(additionalProperties) && { additionalProperties: widen(additionalProperties) }),
    ...(isMapping(items) && { items: widen(items) }),
    ...(Array.isArray(anyOf) && { anyOf: anyOf.map(widen) }),
    ...(isMapping($defs) && { $defs: { ...mapValues($defs, widen), ...SPELLINGS } }),
  };
}

/** The text of scenario.schema.json. */
export function scenarioJsonSchema(): string {
  const schema = z.toJSONSchema(scenarioSchema, { io: "input", unrepresentable: "any" });
  return `${JSON.stringify({ title: "A scenario for deviations", ...widenParts(schema) }, null, 2)}\n`;
}

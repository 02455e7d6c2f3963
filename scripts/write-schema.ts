// Run `npx tsx scripts/write-schema.ts` after changing src/scenario/schema.ts.
import { writeFileSync } from "node:fs";
import { scenarioJsonSchema } from "../src/scenario/json-schema.ts";

writeFileSync(new URL("../scenario.schema.json", import.meta.url), scenarioJsonSchema());

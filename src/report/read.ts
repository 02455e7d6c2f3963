import { constants } from "node:buffer";
import { readFileSync, statSync } from "node:fs";
import { isClaim } from "../claims/index.ts";
import { parsedOrNothing } from "../common/json.ts";
import type { Claim } from "../play/mechanism.ts";
import {
  FORMAT_VERSION,
  PACKED_VERSION,
  type Results,
  resultsSchema,
  type ScenarioResult,
} from "../results/format.ts";
import { unpackedResults } from "../results/packing.ts";
import { isMapping } from "../scenario/data.ts";
import { decode } from "../scenario/encoding.ts";
import { fileError, onDisk } from "../scenario/files.ts";
import { withoutComments } from "../scenario/json.ts";

const FOREIGN = "It is not a results.json that `deviations run` wrote";

/** Reads a results.json. Anything else gets an InputError that says what is wrong with it. */
export function readResults(path: string): Results {
  const refuse = (cause: string) => fileError(path, undefined, cause);
  const bytes = onDisk(path, () => {
    const stats = statSync(path);
    if (!stats.isFile()) throw refuse("It is not a file. Name the results.json itself.");
    if (stats.size > constants.MAX_STRING_LENGTH) throw refuse("The file is too large to read.");
    return readFileSync(path);
  });
  const decoded = decode(bytes);
  // To `trim`, a byte-order mark is white space.
  const text = decoded.text.trim();
  if (text === "") throw refuse("The file is empty.");
  const data = parsedOrNothing(text) ?? parsedOrNothing(withoutComments(text));
  if (data === undefined && text.startsWith("{"))
    throw refuse("It is cut short or is not valid JSON. Run the scenarios again.");
  if (!isMapping(data) || typeof data.formatVersion !== "number") throw refuse(`${FOREIGN}.`);
  if (data.formatVersion !== FORMAT_VERSION && data.formatVersion !== PACKED_VERSION) {
    const remedy = data.formatVersion > PACKED_VERSION ? "Upgrade deviations" : "Run the scenarios again";
    throw refuse(
      `Its format is ${data.formatVersion}, and this version reads ${FORMAT_VERSION} and ${PACKED_VERSION}. ${remedy}.`,
    );
  }
  if (decoded.doubtfulAt !== undefined) throw refuse("Its encoding cannot be recognised. Save it as UTF-8.");
  const results = unpackedResults(data) as Results;
  // The schema's own copy is not used: it would reorder keys, and lose names such as `__proto__`.
  const flaw = resultsSchema.safeParse(results).error?.issues[0];
  if (flaw) throw refuse(`${FOREIGN}, or it was altered: ${flaw.path.join(".")} is missing or wrong.`);
  const unknown = results.scenarios.flatMap(claimsNamed).find((claim) => !isClaim(claim));
  if (unknown !== undefined) throw refuse(`${FOREIGN}, or it was altered: "${unknown}" is no claim.`);
  return results;
}

function claimsNamed({ mechanism, claims }: ScenarioResult): Claim[] {
  const witnesses = Object.values(claims).flatMap(({ witness }) => [witness, witness?.small?.witness]);
  const refuted = witnesses.flatMap((witness) => witness?.evidence?.claim ?? []);
  return [...mechanism.declares, ...(Object.keys(claims) as Claim[]), ...refuted];
}

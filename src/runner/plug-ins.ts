// Users' own mechanisms and strategies, from the files that a scenario names.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Choice, Scenario } from "../analysis/scenario.ts";
import { Fault, InputError, type InputPath, messageOf } from "../market/errors.ts";

export function isPlugIn({ name }: Choice): boolean {
  return /\.[cm]?[jt]s$/i.test(name) || /[\\/]/.test(name);
}

export function choicesOf({ mechanism, strategies = [], baseline = [] }: Scenario): Choice[] {
  return [mechanism, ...strategies, ...baseline.map(({ strategy }) => strategy)];
}

export function namesCode(scenario: Scenario): boolean {
  return scenario.mechanism.name === "command" || choicesOf(scenario).some(isPlugIn);
}

let typeScript: Promise<unknown> | undefined;

/** The default export of a user's file, which must have the function `needs`. */
export async function loadPlugIn(
  name: string,
  folder: string,
  needs: string,
  path: InputPath,
): Promise<object> {
  const file = resolve(folder, name);
  if (!existsSync(file))
    throw new InputError(`There is no file ${name}. Paths start from the scenario's folder.`, path);
  typeScript ??= Promise.all([import("tsx/esm/api"), import("tsx/cjs/api")]).then((loaders) =>
    loaders.map(({ register }) => register()),
  );
  await typeScript;
  let exported: unknown;
  try {
    exported = await import(pathToFileURL(file).href);
  } catch (error) {
    throw new Fault(`The file ${name} failed to load: ${messageOf(error)}`);
  }
  // Outside a package of ES modules, the default export arrives wrapped in another.
  for (let depth = 0; depth < 3 && typeof exported === "object" && exported !== null; depth++) {
    if (depth > 0 && typeof Reflect.get(exported, needs) === "function") return exported;
    exported = Reflect.get(exported, "default");
  }
  throw new InputError(`${name} must have a default export with a function \`${needs}\`.`, path);
}

// Users' own mechanisms, strategies and claims, from the files that a scenario names.
import { existsSync } from "node:fs";
import { resolve, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { Fault, InputError, type InputPath, messageOf } from "../../common/errors.ts";
import { STOPPED } from "../../play/run-counter.ts";
import type { PackedScenario } from "../../results/packing.ts";
import type { Choice } from "../../results/scenario.ts";
import { prepareImports } from "./loaders.ts";
import { currentMonitor } from "./monitor.ts";

export function isPlugIn({ name }: Choice): boolean {
  return /\.([cm]?[jt]s|py)$/i.test(name) || /[\\/]/.test(name);
}

export function isPython({ name }: Choice): boolean {
  return /\.py$/i.test(name);
}

export function choicesOf({
  mechanism,
  strategies = [],
  baseline = [],
  check = [],
}: PackedScenario): Choice[] {
  const claims = check.map((name) => ({ name, options: {} })).filter(isPlugIn);
  return [mechanism, ...strategies, ...baseline.map(({ strategy }) => strategy), ...claims];
}

export function namesCommand({ mechanism }: PackedScenario): boolean {
  return mechanism.name === "command";
}

/** Whether its mechanism runs in another process. */
export function namesProgram(scenario: PackedScenario): boolean {
  return namesCommand(scenario) || isPython(scenario.mechanism);
}

/** Whether it has code that is loaded into a worker. */
export function namesPlugIn(scenario: PackedScenario): boolean {
  return choicesOf(scenario).some((choice) => isPlugIn(choice) && !isPython(choice));
}

export function namesCode(scenario: PackedScenario): boolean {
  return namesProgram(scenario) || namesPlugIn(scenario);
}

export function requireFile(name: string, folder: string, path: InputPath): string {
  const file = resolve(folder, name);
  if (existsSync(file)) return file;
  throw new InputError(`There is no file ${name}. Paths start from the scenario's folder.`, path);
}

/** The default export of a user's file, which must have the function `needs`; or without that, be a function. */
export async function loadPlugIn(
  name: string,
  folder: string,
  needs: string | undefined,
  path: InputPath,
): Promise<object> {
  const file = requireFile(name, folder, path);
  if (isPython({ name, options: {} })) throw new InputError("Only a mechanism can be a Python file.", path);
  await prepareImports();
  const monitor = currentMonitor();
  const outer = monitor.enterPreparation(`The file ${name} failed to load: ${STOPPED}.`);
  let exported: unknown;
  try {
    exported = await import(pathToFileURL(file).href);
  } catch (error) {
    throw new Fault(`The file ${name} failed to load: ${withoutFolder(messageOf(error), folder)}`);
  } finally {
    monitor.leave(outer);
  }
  // Outside a package of ES modules, the default export arrives wrapped in another.
  for (let depth = 0; depth < 3 && typeof exported === "object" && exported !== null; depth++) {
    if (depth > 0 && needs && typeof Reflect.get(exported, needs) === "function") return exported;
    exported = Reflect.get(exported, "default");
    if (!needs && typeof exported === "function") return exported;
  }
  throw new InputError(
    `${name} must have a default export ${needs ? `with a function \`${needs}\`` : "that is a function of the outcome"}.`,
    path,
  );
}

/** Faults go into results.json, which holds no path of the machine. */
export function withoutFolder(text: string, folder: string): string {
  return text.replaceAll(resolve(folder) + sep, "");
}

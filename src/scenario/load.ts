import { basename, dirname, resolve } from "node:path";
import { InputError, type InputPath } from "../common/errors.ts";
import type { Scenario } from "../results/scenario.ts";
import { DataFiles } from "./data-files.ts";
import { EXTENSION, scenarioFiles } from "./discover.ts";
import { validate } from "./fields.ts";
import { explaining, fileError, readScenarioFile } from "./files.ts";
import { quote } from "./names.ts";
import { readScenario } from "./scenario.ts";
import { scenarioSchema } from "./schema.ts";
import { parseSource } from "./source.ts";
import { expandSweep, type Point } from "./sweep.ts";

export type { ScenarioDocument } from "./schema.ts";

export interface LoadedScenario {
  scenario: Scenario;
  /** Absolute. The paths of plug-ins are relative to it. */
  folder: string;
  /** Words an error whose path points into this scenario as `file:line: cause`. */
  explain(error: InputError): InputError;
}

/** Where a scenario comes from. */
interface Origin {
  folder: string;
  file?: string;
  locate(cause: string, path?: InputPath): InputError;
}

function loadPoint(
  { data, setting, origin }: Point,
  { folder, file, locate }: Origin,
  files: DataFiles,
): LoadedScenario {
  const suffix = setting ? ` (${setting.parameter} = ${setting.value})` : "";
  const place = ({ message }: InputError, path?: InputPath) => locate(message + suffix, path && origin(path));
  const explain = (error: InputError) => place(error, error.path);
  const fields = explaining(explain, () => validate(scenarioSchema, data));
  const read = explaining(explain, () =>
    readScenario(fields, file?.replace(EXTENSION, "") || "scenario", files),
  );
  const baselineKeys = fields.baseline instanceof Map ? [...fields.baseline.keys()] : [];
  return {
    scenario: {
      ...read,
      ...(file && { file }),
      ...(setting && { name: read.name + suffix, sweep: { name: read.name, ...setting } }),
    },
    folder,
    explain(error) {
      // A scenario lists its baseline, where the file names each entry.
      const [key, position, ...rest] = error.path ?? [];
      if (key !== "baseline" || typeof position !== "number") return explain(error);
      return place(error, [key, baselineKeys[position] ?? position, ...rest]);
    },
  };
}

function loadData(data: unknown, origin: Origin): LoadedScenario[] {
  const files = new DataFiles(origin.folder);
  const points = explaining(
    (error) => origin.locate(error.message, error.path),
    () => expandSweep(data),
  );
  return points.map((point) => loadPoint(point, origin, files));
}

function loadFile(file: string): LoadedScenario[] {
  const source = parseSource(readScenarioFile(file), file);
  return loadData(source.data, {
    folder: dirname(resolve(file)),
    file: basename(file),
    locate: (cause, path) => fileError(file, path && source.lineOf(path), cause),
  });
}

/** Reads scenario files, and those directly inside folders. A file that is named twice is read once. */
export function loadScenarios(paths: readonly string[]): LoadedScenario[] {
  const files = new Map(paths.flatMap(scenarioFiles).map((file) => [resolve(file), file]));
  const homes = new Map<string, string>();
  return [...files.values()].flatMap((file) => {
    const points = loadFile(file);
    for (const { scenario, explain } of points) {
      for (const name of [scenario.name, scenario.sweep?.name ?? scenario.name]) {
        const home = homes.get(name) ?? file;
        if (home !== file) {
          throw explain(
            new InputError(`${home} also has a scenario called ${quote(name)}. Rename one.`, ["name"]),
          );
        }
        homes.set(name, file);
      }
    }
    return points;
  });
}

/** Reads an object in the file's notation. With no lines to name, errors name the key. */
export function parseScenario(document: unknown, folder = process.cwd()): LoadedScenario[] {
  return loadData(document, {
    folder: resolve(folder),
    locate(cause, path = []) {
      const place = path.map((step, i) =>
        typeof step === "number" ? `[${step}]` : i > 0 ? `.${step}` : step,
      );
      return new InputError(path.length > 0 ? `${place.join("")}: ${cause}` : cause);
    },
  });
}

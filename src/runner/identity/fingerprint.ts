// Tells whether two machines, or two runs, have the same users' code. Nothing here runs it.
import { readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import type { PackedScenario } from "../../results/packing.ts";
import type { Choice } from "../../results/scenario.ts";
import { digest, type LocatedScenario } from "../job.ts";
import { choicesOf, isPlugIn, isPython } from "../plug-ins/load.ts";

/** One plug-in or command. */
export interface Fingerprint {
  /** A plug-in's path as the scenario gives it, or a command's arguments as JSON. */
  name: string;
  files: [path: string, digest: string][];
}

/** What a scenario would import or start, by each `Fingerprint`'s name. */
export function codeIn(scenario: PackedScenario): Map<string, Choice> {
  const code = new Map<string, Choice>();
  for (const choice of choicesOf(scenario)) {
    const { name, options } = choice;
    // The interpreter that a scenario names is code that it would start.
    if (isPython(choice) && options.python) code.set(`${name} under ${options.python}`, choice);
    else if (isPlugIn(choice)) code.set(name, choice);
    else if (name.toLowerCase() === "command") code.set(JSON.stringify(options.command ?? []), choice);
  }
  return code;
}

/** Reads each plug-in or command once, however many scenarios name it. */
export class Fingerprints {
  readonly #known = new Map<string, Fingerprint>();

  of({ scenario, folder }: LocatedScenario): Fingerprint[] {
    return [...codeIn(scenario)].map(([name, choice]) => {
      const key = JSON.stringify([folder, name]);
      const known = this.#known.get(key) ?? { name, files: filesOf(choice, folder) };
      this.#known.set(key, known);
      return known;
    });
  }
}

/** The files that one has and the other lacks, or has with other contents. */
export function differingFiles(first: Fingerprint, second: Fingerprint): string[] {
  const [ours, theirs] = [new Map(first.files), new Map(second.files)];
  const paths = new Set([...ours.keys(), ...theirs.keys()]);
  return [...paths].filter((path) => ours.get(path) !== theirs.get(path));
}

function filesOf(choice: Choice, folder: string): Fingerprint["files"] {
  const words = isPlugIn(choice) ? [choice.name] : argumentsOf(choice);
  const files: Fingerprint["files"] = [];
  const seen = new Set<string>();
  const visit = (file: string, name: string) => {
    if (!isFile(file) || seen.has(realpathSync(file))) return;
    // Imports start from where a file really is, and not from a link to it.
    const real = realpathSync(file);
    const bytes = readFileSync(real);
    seen.add(real);
    files.push([name, digest(bytes)]);
    for (const next of importsOf(real, bytes)) visit(next, pathFrom(name, relative(dirname(real), next)));
  };
  for (const word of words) visit(resolve(folder, word), pathFrom(".", word));
  return files;
}

function pathFrom(file: string, path: string): string {
  const joined = isAbsolute(path) ? path : join(dirname(file), path);
  return joined.replaceAll(sep, "/");
}

/** Each argument, and the value in `--flag=value`, may be a file. */
function argumentsOf({ options }: Choice): string[] {
  const words = [options.command ?? []].flat().map(String);
  return words.flatMap((word) => [word, word.replace(/^-[^=]*=/, "")]);
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

const SCRIPT_IMPORT = /\b(?:from|import|require)\s*\(?\s*(["'`])(\.\.?(?:\/[^"'`\n]*)?)\1/g;
const SCRIPT_ENDINGS = [".ts", ".tsx", ".js", ".jsx", ".json"];
const PYTHON_IMPORT = /^[ \t]*(?:from[ \t]+(\.*)([\w.]*)[ \t]+)?import[ \t]+(\([^)]*\)|.*)/gm;

/** The local files that this one may import. To list too many is safe, so every spelling is tried. */
function importsOf(file: string, bytes: Buffer): string[] {
  if (/\.[cm]?[jt]sx?$/i.test(file)) {
    return [...bytes.toString().matchAll(SCRIPT_IMPORT)].flatMap(([, , path]) => {
      const stem = resolve(dirname(file), path);
      const guesses = SCRIPT_ENDINGS.flatMap((ending) => [stem + ending, join(stem, `index${ending}`)]);
      return [stem, stem.replace(/\.([cm]?)js(x?)$/, ".$1ts$2"), ...guesses];
    });
  }
  if (!/\.py$/i.test(file)) return [];
  return [...bytes.toString().matchAll(PYTHON_IMPORT)].flatMap(([, dots = "", parent = "", names]) => {
    const home = resolve(dirname(file), "../".repeat(Math.max(0, dots.length - 1)));
    return (names.match(/[\w.]+/g) ?? ["*"]).flatMap((name) => {
      const steps = `${parent}.${name}`.split(".").filter(Boolean);
      const stems = steps.map((_, last) => join(home, ...steps.slice(0, last + 1)));
      return stems.flatMap((stem) => [`${stem}.py`, join(stem, "__init__.py")]);
    });
  });
}

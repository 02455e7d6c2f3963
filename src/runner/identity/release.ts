// Which version of this package is running. Two checkouts may share a version, so the code is compared too.
import { readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { TransformOptions } from "esbuild";
import { PYTHON_ADAPTER, VERSION } from "../../common/package.ts";
import { digest } from "../job.ts";
import { EXTENSION, FROM_SOURCE } from "../module-url.ts";

export interface Release {
  version: string;
  code: string;
}

/** The folders of the source that neither a task's output nor the way it travels depends on. */
const IRRELEVANT = ["cli", "regression", "report", "scenario"];
const SOURCE = fileURLToPath(new URL("../..", import.meta.url));

/** Quick, but a compiled build differs from its source. */
export function literalRelease(): Release {
  return { version: VERSION, code: digest([modules(), adapter()]) };
}

/** The function that tsc puts round a computed import path, and its uses. */
const IMPORT_HELPER = /^var __rewriteRelativeImportExtension =.*?^};$|(?<=import\()__rewrite\w+/gms;

/** The same for the source and for a build of it: types, comments and layout are left out. */
export async function portableRelease(): Promise<Release> {
  const { transform } = await import("esbuild");
  const options: TransformOptions = {
    loader: FROM_SOURCE ? "ts" : "js",
    format: "esm",
    minifyWhitespace: true,
    tsconfigRaw: { compilerOptions: { verbatimModuleSyntax: true } },
  };
  const bare = modules().map(async ([name, text]) => {
    const { code } = await transform(text.replace(IMPORT_HELPER, ""), options);
    return [name, code.replace(/\.ts"/g, '.js"')];
  });
  return { version: VERSION, code: digest([await Promise.all(bare), adapter()]) };
}

export function describeRelease({ version, code }: Release): string {
  return `deviations ${version} (code ${code.slice(0, 8)})`;
}

export function sameRelease(first: Release, second: Release): boolean {
  return first.version === second.version && first.code === second.code;
}

function modules(): [name: string, text: string][] {
  const filesIn = (folder: string) =>
    readdirSync(join(SOURCE, folder), { recursive: true, encoding: "utf8" });
  return [...filesIn("."), ...filesIn("../strategies").map((file) => `../strategies/${file}`)]
    .filter((file) => file.endsWith(EXTENSION) && !file.endsWith(".d.ts"))
    .map((file) => file.slice(0, -EXTENSION.length).replaceAll(sep, "/"))
    .filter((name) => name.includes("/") && !IRRELEVANT.includes(name.split("/")[0]))
    .sort()
    .map((name) => [name, readFileSync(join(SOURCE, name + EXTENSION), "utf8")]);
}

function adapter(): string {
  return readFileSync(PYTHON_ADAPTER, "utf8").replaceAll("\r\n", "\n");
}

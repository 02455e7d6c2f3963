// Which version of this package is running. Two checkouts may share a version, so the code is compared too.
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { extname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { digest } from "../job.ts";

export interface Release {
  version: string;
  code: string;
}

/** The folders that a task's output, or the way it travels, depends on. */
const FOLDERS = [
  "common",
  "numerics",
  "market",
  "allocation",
  "play",
  "search",
  "results",
  "analysis",
  "claims",
  "mechanisms",
  "runner",
  "../strategies",
];
const SOURCE = fileURLToPath(new URL("../..", import.meta.url));
const require = createRequire(import.meta.url);
const VERSION: string = require("deviations/package.json").version;
const EXTENSION = extname(import.meta.url);

/** Quick, but a compiled build differs from its source. */
export function literalRelease(): Release {
  return { version: VERSION, code: digest(modules()) };
}

/** The function that tsc puts round a computed import path, and its uses. */
const IMPORT_HELPER = /^var __rewriteRelativeImportExtension =.*?^};$|(?<=import\()__rewrite\w+/gms;

interface Compiler {
  transform(code: string, options: object): Promise<{ code: string }>;
}

/** The same for the source and for a build of it: types, comments and layout are left out. */
export async function portableRelease(): Promise<Release> {
  // This is the compiler that tsx runs on.
  const { transform }: Compiler = createRequire(require.resolve("tsx"))("esbuild");
  const options = {
    loader: EXTENSION.slice(1),
    format: "esm",
    minifyWhitespace: true,
    tsconfigRaw: { compilerOptions: { verbatimModuleSyntax: true } },
  };
  const bare = modules().map(async ([name, text]) => {
    const { code } = await transform(text.replace(IMPORT_HELPER, ""), options);
    return [name, code.replace(/\.ts"/g, '.js"')];
  });
  return { version: VERSION, code: digest(await Promise.all(bare)) };
}

export function describeRelease({ version, code }: Release): string {
  return `deviations ${version} (code ${code.slice(0, 8)})`;
}

export function sameRelease(first: Release, second: Release): boolean {
  return first.version === second.version && first.code === second.code;
}

function modules(): [name: string, text: string][] {
  return FOLDERS.flatMap((folder) =>
    readdirSync(join(SOURCE, folder), { recursive: true, encoding: "utf8" })
      .filter((file) => file.endsWith(EXTENSION) && !file.endsWith(".d.ts"))
      .map((file) => `${folder}/${file.slice(0, -EXTENSION.length).replaceAll(sep, "/")}`)
      .sort(),
  ).map((name) => [name, readFileSync(join(SOURCE, name + EXTENSION), "utf8")]);
}

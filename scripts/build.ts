// Usage: tsx scripts/build.ts [folder]. Bundles the source, since each thread loads it, and 400 modules take 0.3 s more than a few.
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join, relative, resolve, sep } from "node:path";
import { build } from "esbuild";
import { PACKAGE_FOLDER } from "../src/common/package.ts";
import { writeAtomically } from "../src/common/write-atomically.ts";
import { MANIFEST, manifestOf } from "../src/runner/identity/release.ts";

/**
 * What is loaded by its path: by users, and through `moduleUrl`. A plug-in must get the library that its thread runs.
 * The command and a pool's child share nothing with them, and apart each has fewer chunks.
 */
const BUNDLES = [
  ["index", "vitest", "runner/pool/work", "runner/plug-ins/resolve-hook"],
  ["cli/main"],
  ["runner/pool/child-main"],
];

/** Dependencies that every run loads. The rest are left to Node. */
const INLINED = ["commander", "jsep", "seedrandom", "simple-statistics", "yaml", "zod"];
const { dependencies, peerDependencies } = JSON.parse(
  readFileSync(join(PACKAGE_FOLDER, "package.json"), "utf8"),
);
const licences = INLINED.map((name) => `This build contains ${name}.\n\n${licenceOf(name)}`);

function licenceOf(name: string): string {
  const read = (file: string) => readFileSync(join(PACKAGE_FOLDER, "node_modules", name, file), "utf8");
  if (name !== "seedrandom") return read("LICENSE");
  const [, licence] = read("README.md").split(/^LICENSE.*\n-+\n/m);
  return licence.trimStart();
}

const folder = resolve(process.argv[2] ?? join(PACKAGE_FOLDER, "dist"), "src");
const common = {
  absWorkingDir: PACKAGE_FOLDER,
  outdir: folder,
  outbase: "src",
  platform: "node",
  write: false,
} as const;
const [thread, ...bundles] = await Promise.all([
  build({ ...common, entryPoints: ["src/runner/pool/thread.cts"], outExtension: { ".js": ".cjs" } }),
  ...BUNDLES.map((entries) =>
    build({
      ...common,
      entryPoints: entries.map((name) => `src/${name}.ts`),
      bundle: true,
      splitting: true,
      format: "esm",
      external: Object.keys({ ...dependencies, ...peerDependencies }).filter(
        (name) => !INLINED.includes(name),
      ),
      // Some of them require Node's own modules.
      banner: {
        js: 'import { createRequire as requireFrom } from "node:module";\nconst require = requireFrom(import.meta.url);',
      },
      chunkNames: "chunks/[name]-[hash]",
    }),
  ),
]);

const files = new Map([
  ...bundles.flatMap(({ outputFiles }) => outputFiles.map(({ path, text }) => [path, text] as const)),
  ...thread.outputFiles.map(({ path, text }) => [path, text.replace('.ts"', '.js"')] as const),
]);
const manifest = manifestOf(
  [...files].map(([path, text]) => [relative(folder, path).replaceAll(sep, "/"), Buffer.from(text)]),
);
writeAtomically([
  ...files,
  [join(folder, MANIFEST), manifest],
  [join(folder, "../LICENSES.txt"), licences.join("\n\n")],
]);
for (const name of readdirSync(folder, { recursive: true, encoding: "utf8" }))
  if (/\.c?js$/.test(name) && !files.has(join(folder, name))) rmSync(join(folder, name), { force: true });

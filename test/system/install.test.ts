import { cpSync, existsSync, symlinkSync, unlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { EXPORT_PATHS, FIXTURES, TYPES, VALUES } from "../release/released.ts";
import { blocksOf, CHECKOUT, folderWith, read, write } from "../support/files.ts";
import { duel } from "../support/scenarios.ts";
import { findTool, hasPython } from "../tools.ts";
import { resultsIn, start, succeed } from "./support.ts";

const SOURCES = [
  "src",
  "strategies",
  "scripts",
  "examples",
  "python",
  "docs",
  "scenario.schema.json",
  ".gitignore",
  ".npmrc",
];
const SETTINGS = ["package.json", "package-lock.json", "tsconfig.json", "tsconfig.build.json"];
const QUIETLY = ["--prefer-offline", "--no-audit", "--no-fund"];
const { version, engines, devDependencies } = JSON.parse(read(CHECKOUT, "package.json"));
const micromamba = process.env.DEVIATIONS_OTHER_NODES === "1" && findTool("micromamba");

/** Packing builds, so it is done in a copy. */
function copyOfCheckout() {
  const copy = folderWith();
  for (const name of [...SOURCES, ...SETTINGS])
    cpSync(join(CHECKOUT, name), join(copy, name), { recursive: true });
  return copy;
}

const deviations = (folder, ...inputs) => start(folder, "npx", "--no", "--", "deviations", ...inputs);

describe("the packed tarball", () => {
  let project: string;
  const node = (...inputs) => succeed(project, process.execPath, ...inputs);

  beforeAll(async () => {
    const copy = copyOfCheckout();
    symlinkSync(join(CHECKOUT, "node_modules"), join(copy, "node_modules"), "junction");
    await succeed(copy, "npm", "pack");
    unlinkSync(join(copy, "node_modules"));
    project = folderWith({ "package.json": { name: "mine", type: "commonjs" } });
    const tools = ["vitest", "@types/node"].map((name) => `${name}@${devDependencies[name]}`);
    await succeed(project, "npm", "install", ...QUIETLY, join(copy, `deviations-${version}.tgz`), ...tools);
  });

  test("the tutorial finds its flaw, passes once that is mended, and ends with a proof", async () => {
    const [flawed, mendedLine, vitestFile] = blocksOf("tutorial.md", "ts");
    const [failingTable, passingTable, provedTable] = blocksOf("tutorial.md", "text");
    const [, ...commands] = blocksOf("tutorial.md", "sh").map((line) => line.trim().split(" ").slice(2));
    const next = () => deviations(project, ...commands.shift());
    const mended = flawed.replace(/ *const price = .*\n/, mendedLine);
    expect(mended).toBe(read(CHECKOUT, "examples/sealed-bid/auction.ts"));
    write(project, {
      "scenarios/auction.ts": flawed,
      "scenarios/auction.yaml": blocksOf("tutorial.md", "yaml")[0],
    });

    expect(await next()).toMatchObject({ status: 1, stdout: expect.stringContaining(failingTable) });
    // From 0.9 × 20 + 0.1 × 100 down to the reserve. The search finds that edge to within a nudge.
    expect(resultsIn(project).scenarios[0].claims.dsic.agents.bidder1.max).toBeCloseTo(8, 4);
    expect(read(project, "reports/index.html")).toContain("auction");
    expect(await next()).toMatchObject({ status: 0, stdout: expect.stringContaining("Deviating play") });

    write(project, { "scenarios/auction.ts": mended });
    expect(await next()).toMatchObject({ status: 0, stdout: expect.stringContaining(passingTable) });
    expect(await next()).toMatchObject({ status: 0 });
    expect(await next()).toMatchObject({ status: 0, stdout: expect.stringContaining("No change") });
    const [market, lastLines] = blocksOf("tutorial.md", "yaml");
    write(project, { "scenarios/auction.yaml": market.replace(/check: .*\n/, lastLines) });
    expect(await next()).toMatchObject({ status: 0, stdout: expect.stringContaining(provedTable) });
    expect(commands).toEqual([]);

    write(project, { "auction.test.ts": vitestFile, "shading.test.ts": blocksOf("regression.md", "ts")[0] });
    expect(await node("node_modules/vitest/vitest.mjs", "run", "--maxWorkers=1")).toContain("2 passed");
  });

  test.skipIf(!hasPython("pytest"))("the Python twin passes pytest, until its price leans", async () => {
    const [sound, leaning] = blocksOf("python.md", "python");
    const pytest = () => start(project, "python3", "-m", "pytest", "twin");
    expect(await deviations(project, "init", "--python", "twin")).toMatchObject({ status: 0 });
    expect(read(project, "twin/auction.py")).toBe(sound);
    expect(await pytest()).toMatchObject({ status: 0 });
    write(project, { "twin/auction.py": sound.replace(/ *price = .*\n/, (line) => line + leaning) });
    expect(await pytest()).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("gains 8 by reporting 20"),
    });
  });

  test("plug-ins load as .ts and .js, in CommonJS and ES modules", async () => {
    const source = read(CHECKOUT, "examples/sealed-bid/auction.ts");
    const required = source
      .replace(/import (.*) from (.*);/, "const $1 = require($2);")
      .replace("export default", "module.exports =");
    const files = { "a.ts": source, "b.js": source, "c.mjs": source, "d.cjs": required };
    for (const type of ["commonjs", "module"]) {
      const scenarios = Object.keys(files).map((file) => [
        `${file}.json`,
        duel(`./${file}`, { name: type + file }),
      ]);
      write(join(project, type), { "package.json": { type }, ...files, ...Object.fromEntries(scenarios) });
    }
    expect(await deviations(project, "run", "commonjs", "module")).toMatchObject({ status: 0 });
    const verdicts = resultsIn(project).scenarios.map(({ claims }) => claims.dsic.verdict);
    expect(verdicts).toEqual(Array(8).fill("supported"));
  });

  test("the library, its types and the schema can be imported", async () => {
    const [mechanism, strategy, claim] = blocksOf("extending.md", "ts");
    write(join(project, "library"), {
      "posted.ts": mechanism,
      "round-down.ts": strategy,
      "envy.ts": claim,
      "matcher.mts": `${blocksOf("regression.md", "ts")[0]}
        // @ts-expect-error
        expect("file").toSatisfyClaim("truthful");`,
      "use.cjs": `import("deviations").then(async (library) => {
        const { scenarios } = await library.analyse(${JSON.stringify(duel("first-price"))});
        console.log(Object.keys(library).join(), scenarios[0].claims.dsic.verdict);
        console.log(require("deviations/scenario.schema.json").title);
      });`,
    });
    expect(await node("library/use.cjs")).toBe(
      "analyse,defineClaim,defineMechanism,defineStrategy,optimalAllocation,refuse,withStrongBalance violated\n" +
        "A scenario for deviations\n",
    );
    const typed = ["posted.ts", "round-down.ts", "envy.ts", "matcher.mts"].map((name) => `library/${name}`);
    const flags = ["--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext"];
    await node(join(CHECKOUT, "node_modules/typescript/bin/tsc"), ...flags, ...typed);
  });

  test("every released path resolves, and a program that uses the released types compiles", async () => {
    const paths = EXPORT_PATHS.map((path) => `deviations${path.slice(1)}`);
    write(join(project, "released"), {
      "paths.cjs": `for (const path of ${JSON.stringify(paths)}) require.resolve(path);`,
      "names.mts": `export { ${VALUES} } from "deviations"; export type { ${TYPES} } from "deviations";`,
      "program.mts": read(FIXTURES, "program.mts"),
    });
    await node("released/paths.cjs");
    const flags = ["--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext"];
    const typed = ["released/names.mts", "released/program.mts"];
    await node(join(CHECKOUT, "node_modules/typescript/bin/tsc"), ...flags, ...typed);
  });

  describe.runIf(micromamba)("on another Node", () => {
    const main = "node_modules/deviations/dist/src/cli/main.js";
    const library = `import("deviations").then(({ analyse }) => analyse(${JSON.stringify(duel("first-price"))}))
      .then(({ scenarios }) => console.log(scenarios[0].claims.dsic.verdict))`;

    /** conda-forge skips some patch releases, so this is its oldest build of a series such as 20.19, or its latest of all. */
    async function nodeOf(series) {
      const folder = folderWith();
      const conda = (...inputs) =>
        succeed(folder, micromamba, ...inputs, "--override-channels", "-c", "conda-forge");
      const { pkgs } = JSON.parse(await conda("search", "--json", "nodejs")).result;
      const built = pkgs
        .map(({ version }) => version)
        .sort(new Intl.Collator("en", { numeric: true }).compare);
      const release =
        series === "latest" ? built.at(-1) : built.find((each) => each.startsWith(`${series}.`));
      expect(release, `conda-forge's build of Node ${series}`).toBeDefined();
      await conda("create", "--yes", "--prefix", join(folder, "node"), `nodejs==${release}`);
      const program = join(folder, "node/bin/node");
      expect(await succeed(folder, program, "--version")).toBe(`v${release}\n`);
      return (...inputs) => start(project, program, ...inputs);
    }

    test.each([...engines.node.match(/\d+\.\d+/g), "latest"])(
      "%s runs each kind of mechanism",
      async (series) => {
        const other = await nodeOf(series);
        const auction = read(CHECKOUT, "examples/sealed-bid/auction.ts");
        const folders = ["commonjs", "module"].map((type) =>
          write(join(project, "nodes", type), {
            "package.json": { type },
            "a.ts": auction,
            [`${type}.json`]: duel("./a.ts"),
          }),
        );
        write(folders[1], {
          "a.py": read(CHECKOUT, "examples/sealed-bid-python/auction.py"),
          "python.json": duel("./a.py"),
          "built-in.json": duel("first-price"),
        });
        const ran = await other(main, "run", ...folders);
        expect(ran, ran.stderr).toMatchObject({ status: 0, stderr: expect.not.stringContaining("Warning") });
        expect(resultsIn(project).scenarios.map(({ name, claims }) => [name, claims.dsic.verdict])).toEqual([
          ["commonjs", "supported"],
          ["built-in", "violated"],
          ["module", "supported"],
          ["python", "supported"],
        ]);
        expect(await other(main, "report", "--out", series)).toMatchObject({ status: 0 });
        expect(read(project, series, "index.html")).toContain("built-in");
        expect(await other("-e", library)).toMatchObject({ status: 0, stdout: "violated\n" });
      },
    );

    test("one that is too old is refused, by the command and by the library", async () => {
      const other = await nodeOf("16.20");
      const stderr = expect.stringMatching(/deviations needs Node .* This is Node 16\.20\.\d+\./);
      expect(await other(main, "run")).toMatchObject({ status: 2, stderr });
      expect(await other("-e", library)).toMatchObject({ status: 1, stderr });
    });
  });
});

test("installed from a git URL, init writes an example that passes", async () => {
  const repository = copyOfCheckout();
  const author = [
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.invalid",
    "-c",
    "commit.gpgsign=false",
  ];
  await succeed(repository, "git", "init");
  await succeed(repository, "git", "add", ".");
  await succeed(repository, "git", ...author, "commit", "-m", "Copy");
  const project = folderWith({ "package.json": { name: "mine", type: "module" } });
  await succeed(project, "npm", "install", ...QUIETLY, `git+${pathToFileURL(repository)}`);

  expect(existsSync(join(project, "node_modules/vitest"))).toBe(false);
  expect(await deviations(project, "--version")).toMatchObject({ status: 0, stdout: `${version}\n` });
  expect(await deviations(project, "init")).toMatchObject({ status: 0 });
  expect(await deviations(project, "run")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("4 of 4"),
  });
});

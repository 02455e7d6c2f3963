import { spawnSync } from "node:child_process";
import { accessSync, constants, statSync } from "node:fs";
import { delimiter, join } from "node:path";

const TOOLS = {
  chromium: {
    variable: "CHROMIUM",
    commands: ["chromium", "chromium-browser", "google-chrome"],
    tests: "the report's browser tests",
  },
  micromamba: {
    variable: "MICROMAMBA",
    commands: ["micromamba"],
    tests: "the tests on other versions of Node",
  },
  openssl: { variable: "OPENSSL", commands: ["openssl"], tests: "the cluster's TLS tests" },
  "redis-server": { variable: "REDIS_SERVER", commands: ["redis-server"], tests: "the cluster tests" },
};

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/**
 * The path of a program that some tests need. Without it, says which tests are skipped and returns undefined;
 * or throws, when DEVIATIONS_REQUIRE_TOOLS=1.
 */
export function findTool(name: keyof typeof TOOLS): string | undefined {
  const { variable, commands, tests } = TOOLS[name];
  const given = process.env[variable];
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  const onPath = (command: string) => folders.map((folder) => join(folder, command));
  const found = (given ? [given, ...onPath(given)] : commands.flatMap(onPath)).find(isProgram);
  if (found) return found;
  const cause = given
    ? `${variable} names no program (${given})`
    : `${name} is not on PATH or in ${variable}`;
  return skip(tests, cause);
}

/** Whether `python3` can import these. Without them, it does as `findTool` does. */
export function hasPython(...modules: string[]): boolean {
  if (spawnSync("python3", ["-c", `import ${["sys", ...modules].join()}`]).status === 0) return true;
  return skip("the Python tests", `they need ${["python3", ...modules].join(" and ")}`) ?? false;
}

function skip(tests: string, cause: string): undefined {
  if (process.env.DEVIATIONS_REQUIRE_TOOLS === "1") throw new Error(`Cannot run ${tests}: ${cause}.`);
  // The test runner hides `console` output from a file whose tests are all skipped.
  process.stderr.write(`Skipping ${tests}: ${cause}.\n`);
}

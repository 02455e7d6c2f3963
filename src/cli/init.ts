import { lstatSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Command } from "commander";
import { InputError } from "../common/errors.ts";
import { PACKAGE_FOLDER } from "../common/package.ts";
import { allOf } from "../common/wording.ts";
import { writeAtomically } from "../common/write-atomically.ts";
import { printable } from "./text.ts";

const EXAMPLES = {
  typeScript: { source: "sealed-bid", files: ["auction.ts", "auction.yaml"] },
  python: { source: "sealed-bid-python", files: ["auction.py", "auction.yaml", "test_auction.py"] },
};

export function register(program: Command): void {
  program
    .command("init")
    .description("write a working mechanism and scenario to edit")
    .argument("[folder]", "where they go; no file is ever replaced", "scenarios")
    .option("--python", "write the mechanism in Python, with a pytest test")
    .action(initCommand);
}

function initCommand(folder: string, { python }: { python?: boolean }): void {
  const { source, files } = python ? EXAMPLES.python : EXAMPLES.typeScript;
  const targets = files.map((name) => join(folder, name));
  const taken = targets.find(isTaken);
  if (taken) throw new InputError(`${taken} already exists, so nothing was written. Name another folder.`);
  const example = (name: string) => readFileSync(join(PACKAGE_FOLDER, "examples", source, name), "utf8");
  writeAtomically(files.map((name, position) => [targets[position], example(name)]));
  const next = folder === "scenarios" ? "npx deviations run" : "give that folder to npx deviations run";
  console.log(printable(`Wrote ${allOf(targets)}.\nNext: ${next}`));
}

/** A link counts, even one that leads nowhere. */
function isTaken(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  } catch {
    // Writing will say what is wrong with the folder.
    return false;
  }
}

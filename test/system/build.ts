// Compiles the package once, away from the checkout. Its threads start several times sooner than from source.
import { execFileSync } from "node:child_process";
import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import type { TestProject } from "vitest/node";

declare module "vitest" {
  interface ProvidedContext {
    build: string;
  }
}

export default function setup(project: TestProject) {
  const { root } = project.config;
  const home = join(project.getProvidedContext().scratch, "build");
  const compile = () =>
    execFileSync(process.execPath, ["--import", "tsx", "scripts/build.ts", join(home, "dist")], {
      cwd: root,
      stdio: "inherit",
    });

  for (const name of ["package.json", "examples", "python"])
    cpSync(join(root, name), join(home, name), { recursive: true });
  symlinkSync(join(root, "node_modules"), join(home, "node_modules"), "junction");
  compile();
  project.onTestsRerun(() => void compile());
  project.provide("build", home);
}

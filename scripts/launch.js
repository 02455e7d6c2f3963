// Runs the command from a checkout. It builds first if any source has changed, which is quicker than compiling on the way.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const stampFile = join(root, "dist", ".stamp");

const stamp = ["src", "strategies", "scripts"]
  .flatMap((folder) => readdirSync(join(root, folder), { recursive: true }).map((name) => join(folder, name)))
  .map((name) => `${name} ${statSync(join(root, name), { throwIfNoEntry: false })?.ctimeMs}`)
  .join("\n");

if (!existsSync(stampFile) || readFileSync(stampFile, "utf8") !== stamp) {
  try {
    execFileSync(process.execPath, ["--import", "tsx", "scripts/build.ts"], {
      cwd: root,
      stdio: ["ignore", 2, 2],
    });
  } catch {
    console.error("The source could not be built.");
    process.exit(3);
  }
  writeFileSync(stampFile, stamp);
}
await import("../dist/src/cli/main.js");

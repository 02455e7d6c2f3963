// Each program leads a process group, so that its children can be ended with it.
import { spawn, spawnSync } from "node:child_process";
import type { Writable } from "node:stream";

/** Windows has no groups, but ends a console's processes with it. */
export const HAS_GROUPS = process.platform !== "win32";

/** Reads the live groups, a list a line, and ends the last list when its input closes. */
const CLEAN_UP = `
let groups = "";
require("node:readline").createInterface({ input: process.stdin })
  .on("line", (line) => { groups = line; })
  .on("close", () => {
    for (const group of groups.split(" ").filter(Boolean)) try { process.kill(-group, "SIGKILL"); } catch {}
  });`;

/**
 * Ends groups on request, and all that are left when this process ends, however it does. A small process of
 * its own does that: a signal handler would miss a kill, and is not a library's to install.
 */
export class ProcessGroups {
  readonly #groups = new Set<number>();
  #input: Writable | undefined;
  #exited: Promise<unknown> | undefined;

  add(group: number): void {
    this.#groups.add(group);
    if (HAS_GROUPS) this.#input ??= this.#start();
    this.#sendGroups();
  }

  end(group: number): void {
    if (!this.#groups.delete(group)) return;
    try {
      if (HAS_GROUPS) process.kill(-group, "SIGKILL");
      else spawnSync("taskkill", ["/pid", String(group), "/t", "/f"]);
    } catch {
      // They have all ended already.
    }
    this.#sendGroups();
  }

  async close(): Promise<void> {
    this.#input?.end();
    await this.#exited;
  }

  #sendGroups(): void {
    this.#input?.write(`${[...this.#groups].join(" ")}\n`);
  }

  #start(): Writable {
    const child = spawn(process.execPath, ["--input-type=commonjs", "--eval", CLEAN_UP], {
      detached: true,
      stdio: ["pipe", "ignore", "ignore"],
      env: { ...process.env, NODE_OPTIONS: "" },
    });
    this.#exited = new Promise((done) => child.on("exit", done).on("error", done));
    return child.stdin.on("error", () => {});
  }
}

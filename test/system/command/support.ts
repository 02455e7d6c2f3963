import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { read } from "../../support/files.ts";

/**
 * A command in JavaScript. `outcome` is the body of a function of one run, in which `a` and `b` are the bids of
 * Ann and Bo. `reply` makes the line from `outcomes`. It notes its process id, and the size of each batch.
 */
export function program(outcome, reply = "JSON.stringify(outcomes)", start = "") {
  return `const fs = require("node:fs");
    const sleep = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
    const sale = (name, price) => ({ allocation: { [name]: ["lot"] }, payments: { [name]: price } });
    const note = (pid) => fs.appendFileSync("pids", pid + "\\n");
    const breed = (stdio) => note(require("node:child_process").spawn(process.execPath, ["-e", "setTimeout(() => {}, 3e5)"], { stdio }).pid);
    note(process.pid); ${start};
    require("node:readline").createInterface({ input: process.stdin }).on("line", (line) => {
      const batch = JSON.parse(line);
      const outcomes = batch.runs.map(({ reports, seed }) => {
        const [a, b] = [reports[0].value, reports[1]?.value ?? 0];
        ${outcome};
        return {};
      });
      fs.appendFileSync(__filename + ".batches", outcomes.length + "\\n");
      console.log(${reply});
    });`;
}

export function command(file, rest = {}) {
  return { command: [process.execPath, file], ...rest };
}

export function numbersIn(folder, file) {
  return existsSync(join(folder, file)) ? read(folder, file).trim().split("\n").map(Number) : [];
}

/** Those of the processes noted in a folder that are running. One that only waits to be reaped is not. */
export function survivors(folder) {
  return numbersIn(folder, "pids").filter((pid) => {
    try {
      process.kill(pid, 0);
      if (existsSync("/proc/self")) return !/\) [ZX] /.test(read(`/proc/${pid}/stat`));
      return !String(spawnSync("ps", ["-o", "stat=", "-p", String(pid)]).stdout).includes("Z");
    } catch {
      return false;
    }
  });
}

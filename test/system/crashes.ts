// Plug-ins that take their process down.

/** `signal` goes past the guard on `process.kill`, as the kernel or native code would. */
export const HEADER = `import fs from "node:fs";
const note = () => fs.appendFileSync(new URL("pids", import.meta.url), process.pid + "\\n");
const sleep = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
const signal = (number) => { process._kill(process.pid, number); sleep(); };
let runs = 0; note();\n`;

/** The fatal error of an array that grows without end, at once. */
export const OVERSIZE = `"x".repeat(2 ** 27).split("")`;
export const TOO_LARGE = "it grew an array or a table beyond the largest that JavaScript allows";

/** The statement is run only when Ann bids 100. */
export const inRun = (statement) =>
  `${HEADER}export default { run(_, { buyers: [ann] }) { if (ann.bid() === 100) { ${statement} } } };`;

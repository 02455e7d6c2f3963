// What a pool's thread loads. Piscina uses `require`, and stopping a thread while that is loading an ES module
// aborts the whole of Node 20, as happens when bad input ends a run at once. `import` is safe to interrupt.
module.exports = import("./work.ts").then((work) => work.default);

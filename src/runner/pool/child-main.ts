// What a pool's child process runs. Its jobs go to one thread, so that this one is always free to watch it.

import { messageOf } from "../../common/errors.ts";
import type { PackedScenario } from "../../results/packing.ts";
import { HAS_GROUPS } from "../command/process-groups.ts";
import type { Answer, Request } from "./child.ts";
import { Crash } from "./crash.ts";
import { flushOutput } from "./flush.ts";
import { Threads } from "./threads.ts";
import { prepareHeapForLongData } from "./v8-flags.ts";

/** With a signal, because `process.exit` would wait for a thread that is blocked. */
const end = () => process.kill(HAS_GROUPS ? -process.pid : process.pid, "SIGKILL");
process.on("disconnect", end);
if (!process.connected) end();

const send = (answer: Answer) => process.send?.(answer, undefined, {}, () => {});
const threads = new Threads(1, Number(process.argv[2]), (_, load, seconds) => send({ load, seconds }));
let scenario: PackedScenario;

process.on("message", async ({ job, rerun }: Request) => {
  if (job.scenario) scenario = adopted(job.scenario);
  const result = await threads
    .run({ ...job, scenario }, rerun)
    .catch((error) => new Crash(`it ended its thread (${messageOf(error)})`));
  await flushOutput();
  send(typeof result === "string" ? { reply: result } : { crash: result });
});

/** Puts its long data back in shared memory. */
function adopted(given: PackedScenario): PackedScenario {
  if (!given.packed) return given;
  prepareHeapForLongData();
  const packed = given.packed.map((data) => {
    if (!(data instanceof Uint8Array)) return data;
    const bytes = new Uint8Array(new SharedArrayBuffer(data.length));
    bytes.set(data);
    return bytes;
  });
  return { ...given, packed };
}

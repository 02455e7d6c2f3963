import type { Command } from "commander";
import { readAddress } from "../runner/cluster/address.ts";
import type { PoolOptions } from "../runner/pool/pool.ts";
import { checkPaths, redisOption, withPoolFlags } from "./flags.ts";
import { exitSoon, onInterruption } from "./interruption.ts";
import { oneLine } from "./text.ts";

export function register(program: Command): void {
  const command = program
    .command("worker")
    .description("do the work of runs that are started with --redis")
    .argument("[paths...]", "scenario files and folders whose plug-ins and commands this worker may run");
  command.addOption(redisOption(command, "the Redis to take work from").makeOptionMandatory());
  withPoolFlags(command).action(workerCommand);
}

async function workerCommand(paths: string[], flags: PoolOptions & { redis: string }): Promise<void> {
  checkPaths(paths);
  const address = readAddress(flags.redis);
  const { loadScenarios } = await import("../scenario/load.ts");
  const { Connection } = await import("../runner/cluster/connection.ts");
  const { Allowlist } = await import("../runner/cluster/allowlist.ts");
  const { currentRelease } = await import("../runner/identity/release.ts");
  const { WorkerService } = await import("../runner/cluster/service.ts");
  const allowlist = new Allowlist(currentRelease(), loadScenarios(paths));
  const say = (message: string) => console.error(oneLine(message));
  const service = new WorkerService(await Connection.open(address, { say }), { ...flags, allowlist, say });
  const stopper = new AbortController();
  onInterruption(() => stopper.abort());
  await service.serve(stopper.signal).finally(exitSoon);
  say("Stopped.");
}

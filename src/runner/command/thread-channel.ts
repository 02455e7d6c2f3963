// A mechanism's run is synchronous and pipes are not. So the main thread keeps the programs, and a worker
// sends it each batch and sleeps until the reply. A program then also outlives no worker that is stopped.
import { MessageChannel, type MessagePort, receiveMessageOnPort } from "node:worker_threads";

export interface ThreadChannel {
  port: MessagePort;
  /** Set to 1 when a reply is waiting. */
  ready: Int32Array;
  /** What the worker has sent to its program directly, by `METER`. */
  meter: Float64Array;
}

/** `turns` is odd while the worker waits for a reply. The rest are totals. */
export const METER = { turns: 0, runs: 1, effort: 2, seconds: 3 };

/** A program to start. One that is `framed` takes and gives bytes as well as text. */
export interface Launch {
  command: readonly string[];
  framed?: boolean;
}

export interface Message {
  text: string;
  bytes?: Uint8Array;
}

/** The runs in a batch, and the effort that was planned for them. */
export interface Load {
  runs: number;
  effort: number;
}

/** A batch for the job's own process, or batches to repeat in other processes. */
export type Request = { launch: Launch } & (
  | { message: Message; load?: Load }
  | { repeats: readonly Message[] }
);

/** `stderr` is the end of what the program has written there. */
export type Response = (Message & { stderr: string }) | ProgramFailure;

export interface ProgramFailure {
  kind: "unstartable" | "hung" | "broken";
  cause: string;
  stderr: string;
}

export function openChannel(answer: (request: Request) => Promise<Response | Response[][]>) {
  const { port1: own, port2: port } = new MessageChannel();
  const ready = new Int32Array(new SharedArrayBuffer(4));
  own.on("message", async (request: Request) => {
    own.postMessage(await answer(request));
    Atomics.store(ready, 0, 1);
    Atomics.notify(ready, 0);
  });
  const meter = new Float64Array(new SharedArrayBuffer(32));
  return { channel: { port, ready, meter }, close: () => own.close() };
}

export function ask(channel: ThreadChannel, launch: Launch, message: Message, load?: Load): Response {
  return exchange(channel, { launch, message, load });
}

/** For each process that was asked, its responses to the batches, up to its first failure. */
export function askOthers(channel: ThreadChannel, launch: Launch, repeats: readonly Message[]): Response[][] {
  return exchange(channel, { launch, repeats });
}

function exchange<Reply>({ port, ready }: ThreadChannel, request: Request): Reply {
  Atomics.store(ready, 0, 0);
  port.postMessage(request);
  // The notification of the previous reply may come late, and wake this thread too soon.
  while (Atomics.load(ready, 0) === 0) Atomics.wait(ready, 0, 0);
  return receiveMessageOnPort(port)?.message;
}

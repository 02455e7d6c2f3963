// A checkpoint on disk: a header line, then a line for each shard. Lines are only ever added. Each starts
// with its checksum, so one that a kill cut short is passed over, and its shard is done again.
import { closeSync, createReadStream, fstatSync, openSync, readSync, statSync, writeFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { writeAtomically } from "../../common/write-atomically.ts";
import { digest } from "../job.ts";
import type { Inputs } from "./inputs.ts";

/** Changes with the layout of the lines or of `Inputs`. */
const HEADER = "deviations-checkpoint-1";

function lineOf(id: string, text: string): string {
  return `${digest(Buffer.from(`${id} ${text}`))} ${id} ${text}\n`;
}

function readLine(line: Buffer): { id: string; text: string } | undefined {
  const [first, second] = [line.indexOf(" "), line.indexOf(" ", line.indexOf(" ") + 1)];
  if (second < 0 || line.toString("utf8", 0, first) !== digest(line.subarray(first + 1))) return undefined;
  return { id: line.toString("utf8", first + 1, second), text: line.toString("utf8", second + 1) };
}

export class CheckpointFile {
  private readonly path: string;
  readonly inputs: Inputs;
  /** Where the earlier runs' replies are. They stay on disk until they are asked for. */
  private readonly places: Map<string, [start: number, length: number]>;
  readonly #handle: number;
  #added = 0;

  private constructor(path: string, inputs: Inputs, places = new Map<string, [number, number]>()) {
    this.path = path;
    this.inputs = inputs;
    this.places = places;
    this.#handle = openSync(path, "a+");
  }

  static create(path: string, inputs: Inputs): CheckpointFile {
    writeAtomically([[path, lineOf(HEADER, JSON.stringify(inputs))]]);
    return new CheckpointFile(path, inputs);
  }

  /** Nothing, unless the file starts with a sound header of this version. */
  static async open(path: string): Promise<CheckpointFile | undefined> {
    // In latin1 a character is a byte, so lengths are offsets.
    const input = createReadStream(path, "latin1");
    const places = new Map<string, [number, number]>();
    let inputs: Inputs | undefined;
    let start = 0;
    for await (const line of createInterface({ input })) {
      const entry = readLine(Buffer.from(line, "latin1"));
      if (start === 0 && entry?.id !== HEADER) break;
      if (entry && start === 0) inputs = JSON.parse(entry.text);
      else if (entry) places.set(entry.id, [start, line.length]);
      start += line.length + 1;
    }
    input.destroy();
    return inputs && new CheckpointFile(path, inputs, places);
  }

  get shards(): number {
    return this.places.size + this.#added;
  }

  /** False once another run has moved or replaced it. */
  get inPlace(): boolean {
    return statSync(this.path, { throwIfNoEntry: false })?.ino === fstatSync(this.#handle).ino;
  }

  get(id: string): string | undefined {
    const place = this.places.get(id);
    if (!place) return undefined;
    const line = Buffer.alloc(place[1]);
    readSync(this.#handle, line, 0, line.length, place[0]);
    const entry = readLine(line);
    return entry?.id === id ? entry.text : undefined;
  }

  add(id: string, reply: string): void {
    if (this.places.has(id)) return;
    // An earlier run may have left its last line open.
    writeFileSync(this.#handle, (this.#added === 0 ? "\n" : "") + lineOf(id, reply));
    this.#added++;
  }

  close(): void {
    closeSync(this.#handle);
  }
}

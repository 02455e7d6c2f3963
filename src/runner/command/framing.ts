// How messages are told apart in a pipe: a command's by lines, and the Python adapter's by their lengths.
import { StringDecoder } from "node:string_decoder";
import type { Message } from "./thread-channel.ts";

export interface Framing {
  write(message: Message): (string | Uint8Array)[];
  /** The messages that this output completes. Throws if it never could. */
  read(chunk: Buffer): Message[];
}

const LONGEST_LINE = 2 ** 26;

export class Lines implements Framing {
  readonly #decoder = new StringDecoder("utf8");
  #rest = "";

  write({ text }: Message): string[] {
    return [`${text}\n`];
  }

  read(chunk: Buffer): Message[] {
    const text = this.#decoder.write(chunk);
    this.#rest += text;
    if (this.#rest.length > LONGEST_LINE) throw new Error("it wrote a line that never ends");
    if (!text.includes("\n")) return [];
    const lines = this.#rest.split("\n");
    this.#rest = lines.pop() ?? "";
    return lines.filter((line) => line.trim() !== "").map((line) => ({ text: line }));
  }
}

const HEADER = 8;
const LONGEST_FRAME = 2 ** 30;

export function frameOf({ text, bytes = new Uint8Array() }: Message): Uint8Array[] {
  const head = Buffer.concat([Buffer.alloc(HEADER), Buffer.from(text)]);
  head.writeUInt32LE(head.length - HEADER, 0);
  head.writeUInt32LE(bytes.length, 4);
  return [head, bytes];
}

function lengthOf(output: Buffer): number {
  return output.length < HEADER ? HEADER : HEADER + output.readUInt32LE(0) + output.readUInt32LE(4);
}

/** Undefined while some of it is yet to come. The adapter pads its text, so that the bytes can be read as doubles in place. */
export function frameIn(output: Buffer): Message | undefined {
  const length = lengthOf(output);
  if (length > LONGEST_FRAME || output.length > length) throw stray(output);
  if (output.length < length) return undefined;
  const start = HEADER + output.readUInt32LE(0);
  return { text: output.toString("utf8", HEADER, start), bytes: output.subarray(start) };
}

export class Frames implements Framing {
  #chunks: Buffer[] = [];
  #filled = 0;
  #wanted = HEADER;

  write = frameOf;

  read(chunk: Buffer): Message[] {
    this.#chunks.push(chunk);
    this.#filled += chunk.length;
    if (this.#filled < this.#wanted) return [];
    const output = Buffer.concat(this.#chunks);
    const reply = frameIn(output);
    this.#chunks = reply ? [] : [output];
    this.#filled = reply ? 0 : output.length;
    this.#wanted = reply ? HEADER : lengthOf(output);
    // A copy, since a small buffer shares its memory with others.
    return reply ? [{ text: reply.text, bytes: reply.bytes && new Uint8Array(reply.bytes) }] : [];
  }
}

function stray(output: Buffer): Error {
  return new Error(`it wrote ${JSON.stringify(output.toString("utf8", 0, 200))} before its reply`);
}

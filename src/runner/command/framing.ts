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

export class Frames implements Framing {
  #chunks: Buffer[] = [];
  #received = 0;

  write({ text, bytes = new Uint8Array() }: Message): Uint8Array[] {
    const head = Buffer.concat([Buffer.alloc(HEADER), Buffer.from(text)]);
    head.writeUInt32LE(head.length - HEADER, 0);
    head.writeUInt32LE(bytes.length, 4);
    return [head, bytes];
  }

  read(chunk: Buffer): Message[] {
    this.#chunks.push(chunk);
    this.#received += chunk.length;
    if (this.#received < HEADER) return [];
    const header = Buffer.concat(this.#chunks, HEADER);
    const [start, size] = [HEADER + header.readUInt32LE(0), header.readUInt32LE(4)];
    if (start + size > LONGEST_FRAME || this.#received > start + size)
      throw new Error(`it wrote ${JSON.stringify(String(this.#chunks[0]).slice(0, 200))} before its reply`);
    if (this.#received < start + size) return [];
    // In memory of their own, which can be handed to another thread and read as doubles.
    const bytes = new Uint8Array(size);
    let at = -start;
    for (const part of this.#chunks) {
      if (at + part.length > 0) bytes.set(part.subarray(Math.max(0, -at)), Math.max(0, at));
      at += part.length;
    }
    const text = Buffer.concat(this.#chunks, start).toString("utf8", HEADER);
    this.#chunks = [];
    this.#received = 0;
    return [{ text, bytes }];
  }
}

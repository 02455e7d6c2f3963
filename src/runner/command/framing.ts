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
  #head: Buffer = Buffer.alloc(0);
  #replyBytes: Uint8Array | undefined;
  /** Once its text is in, the reply whose bytes are being filled. */
  #reply: { text: string; bytes: Uint8Array; filled: number } | undefined;

  write({ text, bytes = new Uint8Array(), replyBytes }: Message): Uint8Array[] {
    this.#replyBytes = replyBytes;
    const head = Buffer.concat([Buffer.alloc(HEADER), Buffer.from(text)]);
    head.writeUInt32LE(head.length - HEADER, 0);
    head.writeUInt32LE(bytes.length, 4);
    return [head, bytes];
  }

  read(chunk: Buffer): Message[] {
    const body = this.#reply ? chunk : this.#pastHead(chunk);
    if (!this.#reply) return [];
    const { text, bytes, filled } = this.#reply;
    if (filled + body.length > bytes.length) throw stray(chunk);
    bytes.set(body, filled);
    this.#reply.filled += body.length;
    if (this.#reply.filled < bytes.length) return [];
    this.#reply = undefined;
    return [{ text, bytes }];
  }

  #pastHead(chunk: Buffer): Uint8Array {
    const head = this.#head.length > 0 ? Buffer.concat([this.#head, chunk]) : chunk;
    this.#head = head;
    if (head.length < HEADER) return head;
    const [start, size] = [HEADER + head.readUInt32LE(0), head.readUInt32LE(4)];
    if (start + size > LONGEST_FRAME) throw stray(head);
    if (head.length < start) return head;
    const bytes = this.#replyBytes?.length === size ? this.#replyBytes : new Uint8Array(size);
    this.#reply = { text: head.toString("utf8", HEADER, start), bytes, filled: 0 };
    this.#head = Buffer.alloc(0);
    return head.subarray(start);
  }
}

function stray(output: Buffer): Error {
  return new Error(`it wrote ${JSON.stringify(output.toString("utf8", 0, 200))} before its reply`);
}

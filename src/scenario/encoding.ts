import { isUtf8 } from "node:buffer";

/** Without a byte-order mark, UTF-16 still shows: the high byte of every ASCII character is zero. */
function wideEncoding(bytes: Buffer): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const head = bytes.subarray(0, 1000);
  const zeros = [0, 0];
  for (let i = 0; i < head.length; i++) if (head[i] === 0) zeros[i % 2]++;
  if (Math.max(...zeros) <= head.length / 8) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

function fromWindows(bytes: Buffer): string {
  // Unless it is streaming, Node 20 reads this code page as Latin-1 and loses the euro sign.
  return new TextDecoder("windows-1252").decode(bytes, { stream: true });
}

/** Western text has its accented letters a few at a time. Other code pages fill whole words with high bytes. */
const FOREIGN_WORD = /[\x80-\x9f\xa1-\xff]{5}/;

interface Decoded {
  text: string;
  /** Where the text looks like a code page other than Windows-1252. */
  doubtfulAt?: number;
}

export function decode(bytes: Buffer): Decoded {
  const wide = wideEncoding(bytes);
  if (wide) return { text: new TextDecoder(wide).decode(bytes) };
  if (isUtf8(bytes)) return { text: bytes.toString() };
  // Text pasted together from two files is in both encodings, so each run of high bytes is read on its own.
  const bytewise = bytes.toString("latin1");
  const known = new Map<string, string>();
  let doubtfulAt: number | undefined;
  let shift = 0;
  const text = bytewise.replace(/[\x80-\xff]+/g, (run, at: number) => {
    let read = known.get(run);
    if (read === undefined) {
      const part = bytes.subarray(at, at + run.length);
      read = isUtf8(part) ? part.toString() : fromWindows(part);
      if (!isUtf8(part) && FOREIGN_WORD.test(run)) doubtfulAt ??= at - shift;
      known.set(run, read);
    }
    shift += run.length - read.length;
    return read;
  });
  return { text, doubtfulAt };
}

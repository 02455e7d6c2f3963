import { Writable } from "node:stream";

/** Waits until what has been printed is passed on, since a worker may be stopped as soon as it replies. */
export async function flushOutput(): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) {
    // A plug-in may have replaced the stream's own `write`, to silence a package.
    if (stream.writableLength > 0)
      await new Promise((done) => Writable.prototype.write.call(stream, "", "utf8", done));
  }
}

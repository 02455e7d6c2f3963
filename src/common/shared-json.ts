// Data that every job carries and a thread reads once. Copying a market of thousands would cost more than the job.

const made = new WeakMap<object, Uint8Array>();

/** Its JSON, in memory that threads share. */
export function sharedJson(data: object): Uint8Array {
  if (data instanceof Uint8Array) return data;
  const known = made.get(data);
  if (known) return known;
  const json = JSON.stringify(data);
  const bytes = Buffer.from(new SharedArrayBuffer(Buffer.byteLength(json)));
  bytes.write(json);
  made.set(data, bytes);
  return bytes;
}

/** Anything else stands for itself. */
export function fromSharedJson(data: unknown): unknown {
  return data instanceof Uint8Array ? JSON.parse(Buffer.from(data.buffer).toString()) : data;
}

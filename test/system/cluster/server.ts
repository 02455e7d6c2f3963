import { once } from "node:events";
import { createServer } from "node:net";
import { folderWith } from "../../support/files.ts";
import { start } from "../processes.ts";

export const PASSWORD = "open/sesame@42";

/** A server on a free loopback port that accepts connections and says nothing. */
export async function silentServer() {
  const server = createServer((socket) => socket.on("error", () => {}).resume()).listen(0, "127.0.0.1");
  await once(server, "listening");
  return { port: server.address().port, close: () => new Promise((done) => server.close(done)) };
}

export function urlOf(port, password = PASSWORD) {
  return `redis://:${encodeURIComponent(password)}@127.0.0.1:${port}`;
}

export async function startRedis(program) {
  const { port, close } = await silentServer();
  await close();
  const settings = { port, bind: "127.0.0.1", save: "", dir: folderWith(), requirepass: PASSWORD };
  const server = start(
    program,
    Object.entries(settings).flatMap(([name, value]) => [`--${name}`, String(value)]),
  );
  await server.says("Ready to accept connections");
  return { server, port, url: urlOf(port), connection: { host: "127.0.0.1", port, password: PASSWORD } };
}

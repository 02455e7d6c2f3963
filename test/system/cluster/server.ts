import { once } from "node:events";
import { createServer } from "node:net";
import { Redis } from "ioredis";
import { onTestFinished } from "vitest";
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

export async function freePort() {
  const { port, close } = await silentServer();
  await close();
  return port;
}

export async function startRedis(program, extra = {}, awaited = "Ready to accept connections") {
  const port = await freePort();
  const settings = { port, bind: "127.0.0.1", save: "", dir: folderWith(), requirepass: PASSWORD, ...extra };
  const server = start(
    program,
    Object.entries(settings).flatMap(([name, value]) => [`--${name}`, String(value)]),
  );
  await server.says(awaited);
  return { server, port, url: urlOf(port), connection: { host: "127.0.0.1", port, password: PASSWORD } };
}

/** A Redis for one test to spoil, through its `admin`. */
export async function ownRedis(program, extra = {}) {
  const store = await startRedis(program, extra);
  const admin = new Redis({ ...store.connection, retryStrategy: () => null }).on("error", () => {});
  await admin.ping();
  onTestFinished(async () => {
    admin.disconnect();
    await store.server.stop("SIGKILL");
  });
  /** The URL of a user who may do anything but what these ACL rules take away. */
  async function user(...rules) {
    await admin.acl("SETUSER", "limited", "reset", "on", `>${PASSWORD}`, "~deviations:*", "+@all", ...rules);
    return store.url.replace("//", "//limited");
  }
  return { ...store, admin, user };
}

/** A loopback server for one test. Gives its port. */
export async function ownServer(onConnection) {
  const server = createServer((socket) => onConnection(socket.on("error", () => {}))).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  return server.address().port;
}

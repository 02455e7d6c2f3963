import { describe, expect, test } from "vitest";
import { readAddress } from "../../../src/runner/cluster/address.ts";
import { Connection } from "../../../src/runner/cluster/connection.ts";
import { folderWith } from "../../support/files.ts";
import { findTool } from "../../tools.ts";
import { ownRedis, ownServer, startRedis, urlOf } from "./server.ts";

const program = findTool("redis-server");

/** All that is said on the way to a worker's first status. */
async function opening(url, { say = () => {}, ...options } = {}) {
  const said = [];
  const hear = (message) => say(said.push(message));
  let connection: Connection;
  try {
    connection = await Connection.open(readAddress(url, ""), { say: hear, ...options });
    await connection.post("workers", "0".repeat(16), {}, 1000);
  } catch (error) {
    said.push(`${error.name}: ${error.message}`);
  }
  await connection?.closeAfter([]);
  expect(said.join()).not.toContain("sesam");
  return said.join("\n");
}

describe.skipIf(!program)("a Redis that cannot be used says why", () => {
  test.each([
    ["no password", {}, ({ port }) => urlOf(port, ""), /NOAUTH.*DEVIATIONS_REDIS_PASSWORD/s],
    ["a wrong password", {}, ({ port }) => urlOf(port, "sesamoid"), /WRONGPASS.*user and password/s],
    ["no such database", {}, ({ url }) => `${url}/99`, /DB index is out of range.*number at the end/s],
    ["denied keys", {}, ({ user }) => user("resetkeys"), /NOPERM.*~deviations:\*/s],
    ["a denied command", {}, ({ user }) => user("-sadd"), /NOPERM.*'sadd'/],
    ["no memory", { maxmemory: 1 }, ({ url }) => url, /OOM.*Raise its maxmemory/s],
    ["no room for a client", { maxclients: 1 }, ({ url }) => url, /maxclients/],
    ["cluster mode", { "cluster-enabled": "yes" }, ({ url }) => url, /CLUSTERDOWN.*not supported/s],
  ])("%s", async (_, settings, urlFor, cause) => {
    const said = await opening(await urlFor(await ownRedis(program, settings)));
    expect(said).toMatch(/^Fault: Cannot use Redis at 127\.0\.0\.1:\d+: /);
    expect(said).toMatch(cause);
  });

  test("a replica", async () => {
    const [primary, replica] = await Promise.all([ownRedis(program), ownRedis(program)]);
    await replica.admin.replicaof("127.0.0.1", primary.port);
    expect(await opening(replica.url)).toMatch(/Cannot use Redis.*READONLY.*primary/s);
  });

  test("one that is loading is waited for, but not for ever", async () => {
    const dir = folderWith();
    const { admin } = await ownRedis(program, { dir, rdbcompression: "no" });
    await admin.mset(Array.from({ length: 2000 }, (_, at) => [`key${at}`, "x".repeat(1024)]).flat());
    await admin.save();
    const slowly = { dir, "key-load-delay": 50_000, "loading-process-events-interval-bytes": 1024 };
    const { url, port } = await startRedis(program, slowly, "Loading RDB");
    expect(await opening(url, { longestLoad: 1 })).toMatch(/Waiting up to 1 s.*Cannot use Redis.*LOADING/s);

    const hurried = admin.duplicate({ port, enableReadyCheck: false });
    const said = await opening(url, { say: () => hurried.config("SET", "key-load-delay", "0") });
    hurried.disconnect();
    expect(said).toMatch(/^Redis at \S+ is loading its data. Waiting up to 60 s.$/);
  });

  test("one that may evict jobs gets a warning", async () => {
    const { url } = await ownRedis(program, { "maxmemory-policy": "allkeys-lru" });
    expect(await opening(url)).toMatch(/^Warning: .*allkeys-lru.*noeviction/);
  });

  test("a password that the server repeats in part is left out", async () => {
    const reply = "-ERR unknown command 'auth', with args beginning with: 'open/sesam\r\n";
    const port = await ownServer((socket) =>
      socket.on("data", (data) => socket.write(reply.repeat(`${data}`.match(/^\*/gm).length))),
    );
    expect(await opening(urlOf(port))).toContain("unknown command 'auth'");
  });
});

test.each([
  ["a web server", (socket) => socket.once("data", () => socket.end("HTTP/1.1 400 Bad Request\r\n\r\n"))],
  ["an echo", (socket) => socket.pipe(socket)],
  ["a server that hangs up", (socket) => socket.resume().end()],
])("%s is not taken for Redis", async (_, serve) => {
  expect(await opening(urlOf(await ownServer(serve)))).toMatch(/^Fault: Cannot use Redis.*not be Redis/s);
});

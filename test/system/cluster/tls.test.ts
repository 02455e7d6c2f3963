import { execFileSync } from "node:child_process";
import { connect } from "node:net";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { folderWith } from "../../support/files.ts";
import { findTool } from "../../tools.ts";
import { ended } from "../processes.ts";
import { failure, run, worker } from "./commands.ts";
import { freePort, ownRedis, ownServer, urlOf } from "./server.ts";

const [program, openssl] = [findTool("redis-server"), findTool("openssl")];

/** The server_name extension of a ClientHello (RFC 6066), or null. */
function serverNameIn(hello: Buffer) {
  let at = 43;
  // The session, the ciphers and the compression methods.
  for (const width of [1, 2, 1]) at += width + hello.readUIntBE(at, width);
  for (at += 2; at < hello.length; at += 4 + hello.readUInt16BE(at + 2)) {
    if (hello.readUInt16BE(at) === 0)
      return hello.toString("ascii", at + 9, at + 4 + hello.readUInt16BE(at + 2));
  }
  return null;
}

describe.skipIf(!program || !openssl)("rediss://", () => {
  const folder = folderWith();
  const [certificate, key] = [join(folder, "certificate.pem"), join(folder, "key.pem")];
  const trusting = { NODE_EXTRA_CA_CERTS: certificate };
  const secure = (port, host = "localhost") =>
    urlOf(port).replace("redis", "rediss").replace("127.0.0.1", host);

  beforeAll(() => {
    const request =
      "req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=test -addext subjectAltName=DNS:localhost";
    execFileSync(openssl, [...request.split(" "), "-keyout", key, "-out", certificate], { stdio: "pipe" });
  });

  /** A TLS Redis, behind a relay that notes the server name of each connection. */
  async function tlsRedis(clientCertificates = "no") {
    const [tlsPort, names] = [await freePort(), []];
    await ownRedis(program, {
      "tls-port": tlsPort,
      "tls-cert-file": certificate,
      "tls-key-file": key,
      "tls-ca-cert-file": certificate,
      "tls-auth-clients": clientCertificates,
    });
    const port = await ownServer((client) => {
      client.once("data", (hello) => names.push(serverNameIn(hello)));
      client.pipe(connect(tlsPort, "127.0.0.1").on("error", () => client.destroy())).pipe(client);
    });
    return { port, tlsPort, names };
  }

  test("a run and a worker send the host's name on every connection", async () => {
    const { port, names } = await tlsRedis();
    await worker(secure(port), [], trusting);
    expect(await run(secure(port), undefined, trusting).status).toBe(0);
    expect(names).toEqual(Array(6).fill("localhost"));
  });

  test("an IP address is not sent as a name, and must be in the certificate", async () => {
    const { port, names } = await tlsRedis();
    const outcome = await ended(run(secure(port, "127.0.0.1"), undefined, trusting));
    expect(outcome).toEqual(failure(/does not match.*name that is in the server's certificate/s));
    expect(names).toEqual([null]);
  });

  test("an untrusted certificate is refused, with the way to trust it", async () => {
    const { tlsPort } = await tlsRedis();
    expect(await ended(run(secure(tlsPort)))).toEqual(failure(/self.signed.*NODE_EXTRA_CA_CERTS/s));
  });

  test("a server that wants a client certificate is explained", async () => {
    const { tlsPort } = await tlsRedis("yes");
    expect(await ended(run(secure(tlsPort), undefined, trusting))).toEqual(failure(/tls-auth-clients no/));
  });

  test("the wrong scheme for the port names the other", async () => {
    const [{ tlsPort }, { port }] = await Promise.all([tlsRedis(), ownRedis(program)]);
    expect(await Promise.all([ended(run(urlOf(tlsPort))), ended(run(secure(port)))])).toEqual([
      failure(/Cannot use Redis.*use rediss:\/\//s),
      failure(/Cannot use Redis.*use redis:\/\//s),
    ]);
  });
});

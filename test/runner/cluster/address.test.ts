import { expect, test } from "vitest";
import { readAddress } from "../../../src/runner/cluster/address.ts";

test("reads every part of a URL", () => {
  expect(readAddress("rediss://me:a%2Fb@[::1]:7000/3")).toEqual({
    label: "[::1]:7000",
    options: { host: "::1", port: 7000, db: 3, username: "me", password: "a/b", tls: {} },
  });
  expect(readAddress("redis://store.invalid", "spare").options).toMatchObject({
    port: 6379,
    db: 0,
    password: "spare",
  });
});

test.each([
  ["rediss://store.invalid", { servername: "store.invalid" }],
  ["rediss://store.invalid.", { servername: "store.invalid" }],
  ["rediss://127.0.0.1", {}],
  ["redis://store.invalid", undefined],
])("%s has the TLS options %j", (url, tls) => {
  expect(readAddress(url).options.tls).toEqual(tls);
});

test.each([
  "",
  "sesame",
  "redis://",
  "redis://:sesame",
  "http://:sesame@store.invalid",
  "redis://me:12/sesame@store.invalid",
  "redis://me:12#sesame@store.invalid",
  "redis://:sesame%@store.invalid",
  "redis://:sesame@store.invalid:port",
  "redis://store.invalid?password=sesame",
])("refuses %j without repeating it", (url) => {
  const message = expect.not.stringContaining("sesame");
  expect(() => readAddress(url)).toThrow(expect.objectContaining({ name: "InputError", message }));
});

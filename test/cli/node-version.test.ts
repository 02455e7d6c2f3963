import { expect, test } from "vitest";
import { nodeRefusal } from "../../src/common/node-version.ts";
import { CHECKOUT, read } from "../support/files.ts";

test.each(["20.19.0", "20.20.2", "22.12.0", "23.0.0", "24.1.0", "100.0.0-nightly1"])(
  "Node %s is accepted",
  (version) => {
    expect(nodeRefusal(version)).toBeUndefined();
  },
);

test.each(["8.20.0", "18.20.8", "20.6.0", "20.18.3", "21.7.3", "22.2.0", "22.11.0"])(
  "Node %s is refused",
  (version) => {
    expect(nodeRefusal(version)).toBe(
      `deviations needs Node 20.19.0 or a later 20.x, or 22.12.0 or later. This is Node ${version}.`,
    );
  },
);

test.each(["README.md", "docs/tutorial.md"])("%s names the oldest Nodes that package.json does", (page) => {
  const oldest = JSON.parse(read(CHECKOUT, "package.json")).engines.node.match(/\d+\.\d+/g);
  expect(/You need Node.*?\.\s/.exec(read(CHECKOUT, page))[0].match(/\d+\.\d+/g)).toEqual(oldest);
});

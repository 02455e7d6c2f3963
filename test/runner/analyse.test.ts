import { expect, test } from "vitest";
import { analyse } from "../../src/index.ts";
import { duel } from "../support/scenarios.ts";

test.each([
  [[], {}, /empty/],
  ["absent.yaml", {}, /No such file/],
  [undefined, {}, /./],
  [duel("vcg"), { workers: 0 }, /option workers/],
  [duel("vcg"), { sead: 1 }, /sead/],
])("analyse rejects bad input (%#)", async (source, options, message) => {
  await expect(analyse(source, options)).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringMatching(message),
  });
});

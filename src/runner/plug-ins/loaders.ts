// Lets a thread import a user's .ts or .js file, from a CommonJS or an ES module project.
import Module from "node:module";
import { moduleUrl } from "../module-url.ts";
import { initialize, resolve } from "./resolve-hook.ts";

let loaders: Promise<void> | undefined;

export function prepareImports(): Promise<void> {
  loaders ??= registerLoaders();
  return loaders;
}

/**
 * A plug-in gets the running copy of this library. A second copy would be slow to load, might be of another
 * version or not installed at all, and would count its work on another clock, which changes sample sizes.
 */
async function registerLoaders(): Promise<void> {
  const url = moduleUrl("index.ts");
  const [library, esm, commonJs] = await Promise.all([
    import(url),
    import("tsx/esm/api"),
    import("tsx/cjs/api"),
  ]);
  esm.register();
  commonJs.register();
  // Where Node has these hooks, `require` may go through them alone, and `register` is on its way out.
  const { registerHooks } = Module as { registerHooks?(hooks: { resolve: typeof resolve }): void };
  if (registerHooks) {
    initialize(url);
    registerHooks({ resolve });
  } else Module.register(moduleUrl("runner/plug-ins/resolve-hook.ts"), { data: url });
  Module.prototype.require = new Proxy(Module.prototype.require, {
    apply: (original, self, inputs) =>
      inputs[0] === "deviations" ? library : Reflect.apply(original, self, inputs),
  });
}

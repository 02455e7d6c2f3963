// A module hook: in a user's file, "deviations" means the copy that is running.
import type { InitializeHook, ResolveHook } from "node:module";

let library: string;

export const initialize: InitializeHook<string> = (url) => {
  library = url;
};

export const resolve: ResolveHook = (specifier, context, next) =>
  next(specifier === "deviations" ? library : specifier, context);

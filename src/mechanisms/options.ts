import * as z from "zod";

export const NO_OPTIONS = z.strictObject({});

import type { AnyMechanism } from "../play/mechanism.ts";
import { mAdd } from "./m-add.ts";
import { m1Supply } from "./m1-supply.ts";

export const builtInMechanisms: readonly AnyMechanism[] = [m1Supply, mAdd];

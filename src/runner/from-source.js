// Lets a thread run the TypeScript source, as ES modules. With the whole of tsx, piscina would `require` it:
// every import would then be a getter, and plug-ins would get a second copy of the library.
import { register } from "tsx/esm/api";

register();

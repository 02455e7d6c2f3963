// Lets a thread run the TypeScript source, as ES modules only. As CommonJS every import would be a getter.
import { register } from "tsx/esm/api";

register();

import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const root = Deno.env.get("WHITTLE_CHECKOUT") ??
  fileURLToPath(new URL("../../..", import.meta.url));

/** Imports a file of the whittle that is measured: this one, or the one in `WHITTLE_CHECKOUT`. */
export const fromCheckout = <Module>(path: string): Promise<Module> =>
  import(pathToFileURL(join(root, path)).href);

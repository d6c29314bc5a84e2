/** The error for a fiber that a check cannot supervise. @module */
import { getCurrentVersion } from "effect/Version";
import { mayAccess } from "../../host/permissions.ts";
import { builtin } from "../../host/process.ts";
import { Misuse } from "../../usage.ts";
import { escapeLine } from "../../value/escape.ts";

/** A fiber does not tell its version, so this finds its package from the stack of its run loop. */
function callerOnStack(): string {
  const [, place] =
    /runLoop \((.*?[\\/])(?:dist|src)[\\/]internal[\\/]/.exec(`${new Error().stack}`) ?? [];
  if (place === undefined) return "another copy of Effect";
  const folder = decodeURI(place.replace(/^file:\/\/(\/(?=\w:))?/, ""));
  try {
    const file = `${folder}package.json`;
    const text = mayAccess("read", file) && builtin("node:fs")!.readFileSync(file, "utf8");
    if (text) return `Effect ${JSON.parse(text).version} in ${folder}`;
  } catch {
    // The folder alone says which copy it is.
  }
  return `the Effect in ${folder}`;
}

/** Call it from that fiber's run loop. */
export const unsupportedFiber = (): Misuse =>
  new Misuse(
    `A case ran a fiber of ${escapeLine(callerOnStack())}, whose defects and races a check ` +
      `cannot see. @whittle/check uses Effect ${getCurrentVersion()}: install that version, and ` +
      `only one copy of it (npm dedupe)`,
  );

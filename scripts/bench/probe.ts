/** Takes a measurement in a fresh process, where nothing else has used the heap or the compiler. */

import { fileURLToPath } from "node:url";

const LIMIT_SECONDS = 90;

/** The command that runs a script under this Deno. */
export const DENO = [Deno.execPath(), "run", "-A", "--v8-flags=--expose-gc"];

/** Runs a script of probes/, and gives the JSON that it prints. It throws if the script fails. */
export const probe = <A>(script: string, ...args: string[]): Promise<A> =>
  probeIn(DENO, script, ...args);

/** A {@link probe} under any runtime. */
export async function probeIn<A>(runtime: string[], script: string, ...args: string[]): Promise<A> {
  const path = fileURLToPath(new URL(`./probes/${script}`, import.meta.url));
  const signal = AbortSignal.timeout(LIMIT_SECONDS * 1000);
  const { success, stdout, stderr } = await new Deno.Command(runtime[0], {
    args: [...runtime.slice(1), path, ...args],
    env: { NO_COLOR: "1" },
    signal,
  }).output();
  const text = new TextDecoder().decode(success ? stdout : stderr);
  if (success) return JSON.parse(text);
  throw new Error(signal.aborted ? `took over ${LIMIT_SECONDS} s` : text.trim().split("\n")[0]);
}

/**
 * Stops a package that loops for ever. Its loops are rewritten to count their iterations, so the
 * verdict on an input does not depend on the speed or the load of the machine.
 */

import MagicString from "magic-string";
import { childrenOf, parse } from "../../../src/coverage/instrument/syntax.ts";

const MAX_ITERATIONS = 1_000_000;
const COUNT = "globalThis.countLoopIteration();";

let remaining = Infinity;

Object.assign(globalThis, {
  countLoopIteration() {
    if (--remaining < 0) throw new RangeError(`More than ${MAX_ITERATIONS} loop iterations`);
  },
});

/** Whether `holds` returns true, without throwing and within the limit. */
export function passes(holds: () => boolean): boolean {
  remaining = MAX_ITERATIONS;
  try {
    return holds() && remaining >= 0;
  } catch {
    return false;
  } finally {
    remaining = Infinity;
  }
}

function programOf(source: string) {
  try {
    return parse(source, "js").program;
  } catch {
    // Packages also ship templates and fragments that nothing loads.
  }
}

/** The source with a count at the start of each `for`, `while` and `do` body. */
export function withCountedLoops(source: string): string {
  const program = /\b(for|while)\s*\(/.test(source) && programOf(source);
  if (!program) return source;
  const output = new MagicString(source);
  const nodes = [program];
  for (const node of nodes) {
    for (const child of childrenOf(node)) nodes.push(child);
  }
  for (const node of nodes.reverse()) {
    const { type } = node;
    if (type === "ForStatement" || type === "WhileStatement" || type === "DoWhileStatement") {
      output.prependRight(node.body.start, `{${COUNT}`).appendLeft(node.body.end, "}");
    }
  }
  return output.toString();
}

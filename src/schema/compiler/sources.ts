/** Chooses among several ways to make a string, each of which meets only some of its checks. @module */
import { type Gen, make } from "../../gen/core.ts";
import { draw, parse } from "../../gen/runtime/parse.ts";
import { finishNow } from "../../gen/runtime/pure.ts";
import { GaveUp } from "../../gen/runtime/step.ts";
import { Picker } from "../../picking/picker.ts";
import { Unrecorded } from "../../tree/cursor.ts";
import { nodesOf } from "../../tree/order.ts";
import { Recorder, Recording } from "../../tree/recording.ts";
import type { Tree } from "../../tree/tree.ts";

/** Makes a generator when it is first needed. Undefined if the lengths rule that generator out. */
export type Source = () => Gen<string> | undefined;

/** How many strings of a source are looked at. */
const PROBES = 24;

/**
 * The strings of the source that does best at `passes`, or the values of `none` if there is no
 * source. Which is best is found by sampling, so it can change with the way samples are picked. A
 * replay token must outlive such a change, so a tree is read by the source that it fits exactly.
 */
export function bestOf(
  sources: ReadonlyArray<Source>,
  passes: (text: string) => boolean,
  none: Gen<never>,
): Gen<string> {
  const built = new Map<Source, Gen<string> | undefined>();
  function* gens(): Generator<Gen<string>> {
    for (const source of sources) {
      if (!built.has(source)) built.set(source, source());
      if (built.get(source) !== undefined) yield built.get(source)!;
    }
  }
  let best: Gen<string> | undefined;
  const preferred = () => best ??= mostVaried(gens(), passes) ?? none;
  function readerOf(tree: Tree): Gen<string> {
    if (fits(preferred(), tree, passes)) return preferred();
    for (const gen of gens()) if (gen !== best && fits(gen, tree, passes)) return gen;
    return preferred();
  }
  return make((cursor) => {
    const isGiven = cursor instanceof Recorder && cursor.supply === "tree";
    return parse(isGiven ? readerOf(cursor.source!) : preferred(), cursor);
  }, function* (value) {
    let tree = yield { gen: preferred(), value, isOptional: true };
    for (const gen of tree ? [] : gens()) tree ??= yield { gen, value, isOptional: true };
    return tree;
  });
}

/** The first generator of which half the strings pass and differ, or else the nearest to that. */
function mostVaried(
  gens: Iterable<Gen<string>>,
  passes: (text: string) => boolean,
): Gen<string> | undefined {
  let [best, most]: [Gen<string> | undefined, number] = [undefined, -1];
  for (const gen of gens) {
    const found = new Set<string>();
    for (let index = 0, failures = 0; index < PROBES && failures < 3; index++) {
      const cursor = new Unrecorded(Picker.forCase(0, index));
      const text = finishNow("a string's format", draw(gen, cursor), cursor);
      if (text instanceof GaveUp) failures++;
      else if (passes(text) && found.add(text).size >= PROBES / 2) return gen;
    }
    if (found.size > most) [best, most] = [gen, found.size];
  }
  return best;
}

/** Whether `gen` reads all of the tree and nothing more, and gives a string that passes. */
function fits(gen: Gen<string>, tree: Tree, passes: (text: string) => boolean): boolean {
  const recording = new Recording(Picker.forCase(0, 0), tree);
  const text = parse(gen, recording.cursor);
  return typeof text === "string" && !recording.strayed && !recording.repaired && passes(text) &&
    nodesOf(recording.tree).length === nodesOf(tree).length;
}

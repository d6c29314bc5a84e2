/** Records the text of a format in the tree, so that the guided search can edit it as text. @module */
import { Unrecorded } from "../../tree/cursor.ts";
import type { Tree } from "../../tree/tree.ts";
import { type Gen, make } from "../core.ts";
import { invert } from "../invert.ts";
import { sameAs } from "../runtime/inverse.ts";
import { minSizeOf, parserOf } from "../runtime/parse.ts";
import { andThen } from "../runtime/step.ts";

/** The same generator, which must have an inverse, with its text noted at its node. */
export function recorded(gen: Gen<string>): Gen<string> {
  const parser = parserOf(gen);
  function treeOf(text: unknown): Tree | undefined {
    const inversion = invert(self, text);
    return inversion._tag === "Inverted" ? inversion.tree : undefined;
  }
  const self: Gen<string> = make(
    (cursor) =>
      cursor instanceof Unrecorded
        ? parser(cursor)
        : andThen(parser(cursor), (text) => (cursor.gave(text, treeOf), text)),
    sameAs(gen),
    minSizeOf(gen),
  );
  return self;
}

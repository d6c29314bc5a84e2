/**
 * Tries the cases next to one that got further: a list with one more item, and a choice with each
 * other option. The step that a protocol needs next earns nothing until all its fields are right, so
 * those are put right in turn, without waiting for the corpus to keep the case.
 * @module
 */
import type { Rng } from "../../picking/rng.ts";
import { edit, replace, setSample, splice } from "../../tree/edits.ts";
import { holds, isChoice, type Spot } from "../../tree/layout.ts";
import { hole, Minimal, type Tree } from "../../tree/tree.ts";
import type { Trace } from "../trace.ts";
import { Fields } from "./fields.ts";
import { hintsOf } from "./hints.ts";
import { type Cases, Rewrites, some } from "./rewrites.ts";
import type { Vocabulary } from "./vocabulary.ts";

/** How many lists and choices of a case are tried, and how many options of a choice. */
const [MAX_LISTS, MAX_CHOICES, MAX_OPTIONS] = [2, 6, 16];

/** How many choices inside each other are tried, and how many comparisons put right after each. */
const [MAX_DEPTH, MAX_REPAIRS] = [3, 3];

/** A list of more nodes than this is also tried empty. */
const LARGE = 24;

/** Each time that one of its generators is resumed, `trace` must hold the case last yielded. */
export class Neighbours {
  constructor(
    private readonly trace: Trace,
    private readonly vocabulary: Vocabulary,
    private readonly rng: Rng,
  ) {}

  /** The last choices come first, since the last change probably added them. */
  *of({ lists, others }: Fields): Cases {
    // A case that keeps its goals without a large list is replaced by the smaller one.
    for (const list of lists.filter((list) => list.size > LARGE).slice(0, MAX_CHOICES)) {
      if (holds(list, 0)) yield edit(splice(list, 0, list.sample));
    }
    const growing = lists.filter((list) => holds(list, list.sample + 1));
    for (const list of some(growing, MAX_LISTS, this.rng)) {
      const item = this.rng.chance(0.5) ? hole : Minimal;
      const read = yield edit(splice(list, list.sample, list.sample, [item]));
      // The new item begins where the list ended.
      yield* this.repairs(read, list.end);
      yield* this.options(new Fields(read, list.end).others[0], list.end, MAX_DEPTH);
    }
    for (const choice of others.slice(-MAX_CHOICES).reverse()) {
      yield* this.options(choice, choice.position, MAX_DEPTH);
    }
  }

  /** Each other option of `choice` at its simplest, and then repaired below the position `top`. */
  private *options(choice: Spot | undefined, top: number, depth: number): Cases {
    if (choice === undefined || depth === 0) return;
    const { min, max } = choice.range;
    const samples = Array.from({ length: Math.min(max - min + 1, 256) }, (_, i) => min + i);
    for (const sample of some(samples, MAX_OPTIONS, this.rng)) {
      if (sample === choice.sample) continue;
      const read = yield edit([
        isChoice(choice)
          ? replace(choice, { sample, children: [{ ...Minimal, key: sample }] })
          : setSample(choice, sample),
      ]);
      yield* this.repairs(read, top);
      yield* this.options(new Fields(read, choice.position).others[1], top, depth - 1);
    }
  }

  /** Writes what the last case compared its values below the position `top` with, one at a time. */
  private *repairs(read: Tree, top: number): Cases {
    const { trace, vocabulary, rng } = this;
    for (const tried = new Set<number>(); tried.size < MAX_REPAIRS;) {
      const part = new Fields(read, top);
      const values: Array<unknown> = [...part.texts, ...part.numbers].map(({ value }) => value);
      const hints = (values.length === 0 ? [] : hintsOf(trace, () => {}))
        .filter(({ site, seen }) => !tried.has(site) && values.includes(seen));
      if (hints.length === 0) return;
      const hint = rng.among(hints);
      tried.add(hint.site);
      const repaired = new Rewrites(part, [], vocabulary, rng).direct(hint).next().value;
      if (repaired === undefined) return;
      read = yield repaired;
    }
  }
}

/** The values that a case drew: its counterexample, should it fail. @module */
import * as Cause from "effect/Cause";
import * as Effect from "effect/Effect";
import type { AnyGen } from "../../gen/core.ts";
import { finishNow } from "../../gen/runtime/pure.ts";
import { andThen, GaveUp, Paused, type Step } from "../../gen/runtime/step.ts";
import type { Cursor } from "../../tree/cursor.ts";
import { Picker } from "../../picking/picker.ts";
import { Recorder, Recording } from "../../tree/recording.ts";
import type { Witness } from "../../gen/runtime/sampler.ts";
import { Minimal, type Tree, walk } from "../../tree/tree.ts";
import { snapshot } from "../../value/snapshot.ts";

type Parse = (child: Cursor) => Step<unknown>;

/** A value, with the subtree and the parser that made it. */
export interface Drawn {
  readonly value: unknown;
  readonly tree: Tree;
  readonly parse: Parse;
}

/** An entry with a `gen` is a given value, which stood in for a draw from that generator. */
type Entry = Drawn | { readonly value: unknown; readonly gen?: AnyGen | undefined };

/** Notes each outermost draw. A forked fiber's draws stand where it was forked. */
export class Draws implements Witness {
  private readonly own: Array<Draws | Entry> = [];

  /**
   * @param copies Whether to keep copies that the body cannot mutate, which takes a second parse.
   * @param given The values that are left of an example. They stand in for the next draws.
   * @param onDraw Called after each entry is added.
   * @param errors What generators threw or failed with.
   */
  constructor(
    readonly copies: boolean,
    readonly given: Array<unknown> = [],
    private readonly onDraw?: () => void,
    readonly errors: Set<unknown> = new Set(),
  ) {}

  get entries(): Array<Entry> {
    return this.own.flatMap((entry) => entry instanceof Draws ? entry.entries : [entry]);
  }

  get values(): Array<unknown> {
    return this.entries.map(({ value }) => value);
  }

  /** Adds an entry that no single generator drew. */
  add(value: unknown, gen?: AnyGen): void {
    this.own.push({ value, gen });
    this.onDraw?.();
  }

  draw(cursor: Cursor, parse: Parse, gen?: AnyGen): Step<unknown> {
    const child = cursor.next();
    if (this.given.length > 0) {
      this.add(snapshot(this.given[0]), gen);
      return this.given.shift();
    }
    return andThen(this.blaming(() => parse(child)), (value) => {
      const drawn = this.copies && child instanceof Recorder && { value, tree: child.node, parse };
      this.own.push(drawn ? { ...drawn, value: copyOf(drawn) } : { value });
      this.onDraw?.();
      return value;
    });
  }

  fork(): Witness {
    const forked = new Draws(this.copies, this.given, this.onDraw, this.errors);
    this.own.push(forked);
    return forked;
  }

  private blaming(parse: () => Step<unknown>): Step<unknown> {
    try {
      const step = parse();
      if (!(step instanceof Paused)) return step;
      return new Paused(
        Effect.tapCause(
          step.rest,
          (cause) => Effect.sync(() => this.errors.add(Cause.squash(cause))),
        ),
      );
    } catch (error) {
      this.errors.add(error);
      throw error;
    }
  }
}

/** Whether the tree's value may go on drawing after it was made. */
export function hasForks(tree: Tree): boolean {
  let found = false;
  walk(tree, ({ kind }) => !(found ||= kind === "fork"));
  return found;
}

/** What the draw's parser makes of another tree. Nothing if it gives up, fails or is not pure. */
export function reparse({ parse }: Drawn, recording: Recording): Omit<Drawn, "parse"> | undefined {
  try {
    const value = finishNow("A second parse", parse(recording.cursor), recording.cursor);
    return value instanceof GaveUp ? undefined : { value, tree: recording.tree };
  } catch {
    return undefined;
  }
}

/** Parses the subtree afresh. What is impure, or goes on drawing later, is copied instead. */
function copyOf(drawn: Drawn): unknown {
  const { value, tree } = drawn;
  if (Object(value) !== value) return value;
  const fresh = !hasForks(tree) && reparse(drawn, new Recording(new Picker(0), tree, Minimal));
  return fresh ? fresh.value : snapshot(value);
}

/** A parse that waits for Effect's runtime, and how it is resumed. @module */
import * as Effect from "effect/Effect";
import type { Closer } from "../../picking/budget.ts";
import { type GaveUp, Halt } from "../../picking/halt.ts";

/** The Effect that ends a parse. */
export type Rest<A> = Effect.Effect<A | GaveUp, unknown, unknown>;

/** What an open parser has left to do: go on with the result inside it, or just clean up. */
type Frame = ((done: never) => unknown) | Closer;

/** The parse goes on after `effect`. Each parser that it passes on its way out adds a frame. */
export class Paused<A> extends Halt {
  // A list, because an Effect for each level would make a deep value twice as costly.
  private readonly frames: Array<Frame> = [];

  constructor(private readonly effect: Rest<A>) {
    super();
  }

  /** Adds a frame outside the others. The result takes the place of this one. */
  within<B = A>(frame: Frame): Paused<B> {
    this.frames.push(frame);
    return this as Paused<unknown> as Paused<B>;
  }

  /** Runs the Effect, then each frame from the innermost. On a failure only the closers run. Use it once. */
  get rest(): Rest<A> {
    if (this.frames.length === 0) return this.effect;
    const open: Array<Frame> = [];
    const goOn = (step: unknown): Rest<A> => {
      while (!(step instanceof Paused)) {
        const frame = open.pop();
        if (frame === undefined) return Effect.succeed(step as A);
        if (typeof frame === "function") step = frame(step as never);
        else frame.close();
      }
      while (step.frames.length > 0) open.push(step.frames.pop()!);
      return Effect.flatMap(step.effect, goOn);
    };
    return Effect.onExitPrimitive(goOn(this), () => {
      for (const frame of open.reverse()) if (typeof frame !== "function") frame.close();
    });
  }
}

/**
 * The search for a sequential order that explains concurrent calls: that of Wing and Gong (1993),
 * with Lowe's memo of the states that have been tried (2017).
 * @module
 */
import { Misuse } from "../../usage.ts";
import { quote } from "../../value/escape.ts";
import type { Call } from "../call.ts";
import { isEnabled } from "../chooser.ts";
import { makeModelKey } from "./model_key.ts";

/** A call that has begun, with logical times. `ended` is Infinity until it returns. */
export interface TimedCall {
  readonly call: Call;
  began: number;
  ended: number;
}

/** The start of an order: how many calls of each branch it has, and the model after them. */
interface State {
  readonly taken: ReadonlyArray<number>;
  readonly model: unknown;
  readonly key: string;
}

/** One search. */
export class OrderSearch {
  /** Whether an order reached a call whose `when` was false, which the model cannot judge. */
  metDisabledCall = false;
  /** Whether the search stopped at its bound. */
  wasTooLong = false;
  private readonly keyOf: (model: unknown) => string;

  constructor(
    private readonly start: unknown,
    private readonly branches: ReadonlyArray<ReadonlyArray<TimedCall>>,
    private readonly maxStates: number,
  ) {
    this.keyOf = makeModelKey(branches.flat().flatMap(({ call }) => [call.input, call.output]));
  }

  /** The distinct models in which the orders that explain every call end. */
  *finalModels(): Generator<unknown> {
    const { start: model, branches, keyOf } = this;
    const stack: Array<State> = [{ taken: branches.map(() => 0), model, key: keyOf(model) }];
    const seen = new Set<string>();
    for (let state = stack.pop(); state !== undefined; state = stack.pop()) {
      if (seen.size === seen.add(`${state.taken} ${state.key}`).size) continue;
      if (seen.size > this.maxStates) return void (this.wasTooLong = true);
      const heads = state.taken.flatMap((count, branch) =>
        count < branches[branch].length ? [{ branch, ...branches[branch][count] }] : []
      );
      if (heads.length === 0) yield state.model;
      // The call that returned first is the likeliest to be next, so it goes on top of the stack.
      heads.sort((a, b) => b.ended - a.ended || 0);
      for (const { branch, call, began } of heads) {
        const next = began < heads.at(-1)!.ended ? this.follow(state, branch, call) : undefined;
        if (next !== undefined) stack.push(next);
      }
    }
  }

  /** The state after the call, if it can be next. */
  private follow({ taken, model, key }: State, branch: number, call: Call): State | undefined {
    if (!isEnabled(call.command, model)) return void (this.metDisabledCall = true);
    if (!call.hasReturned || !this.explains(model, call)) return undefined;
    const after = call.next(model);
    if (call.command.next !== undefined && this.keyOf(model) !== key) {
      throw new Misuse(
        `Machine.parallel tries several orders, so the next of ${quote(call.command.name)} ` +
          "must make a new model, but it changed the one that it was given",
      );
    }
    return {
      taken: taken.with(branch, taken[branch] + 1),
      model: after,
      key: after === model ? key : this.keyOf(after),
    };
  }

  private explains(model: unknown, call: Call): boolean {
    try {
      call.command.assertion.expectNow(call.check(model), call.t);
      return true;
    } catch (error) {
      if (error instanceof Misuse) throw error;
      return false;
    }
  }
}

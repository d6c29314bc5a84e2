/** One check's use of its store. A store that fails costs one warning, never the result. @module */
import * as Cause from "effect/Cause";
import * as Effect from "effect/Effect";
import { headOf } from "../../report/error.ts";
import { chainOf } from "../../report/thrown.ts";
import { decodeToken, MAX_TOKEN_SIZE, type Replay } from "../../tree/token.ts";
import { escapeLine } from "../../value/escape.ts";
import { after } from "../../effect_runtime/real_time.ts";
import type { Session } from "../run/session.ts";
import type { Store } from "../api/store.ts";

/** A failure of an earlier check. */
interface Stored extends Replay {
  readonly token: string;
}

/** How long a store may take to answer, in milliseconds. */
const PATIENCE = 5000;

/** The failures under the check's name. Without a store there are none, and saving does nothing. */
export class StoredFailures {
  private trouble: string | undefined = undefined;
  private hasHung = false;

  constructor(private readonly session: Session) {}

  /** The readable ones, the simplest first. The others are left where they are. */
  *load(): Effect.fn.Return<Array<Stored>> {
    const entries = yield* this.attempt(
      "No stored failure was read",
      (store, name) => store.load(name),
    );
    const readable: Array<Stored> = [];
    for (const token of entries ?? []) {
      const replay = typeof token === "string" ? decodeToken(token) : token;
      if ("tree" in replay) readable.push({ ...replay, token: token as string });
      else this.session.warn(`A stored failure was skipped: ${escapeLine(replay.problem)}`);
    }
    return readable.sort((a, b) => a.token.length - b.token.length);
  }

  save(token: string): Effect.Effect<void> {
    return this.attempt(
      "The failure was not saved",
      (store, name) =>
        token.length > MAX_TOKEN_SIZE
          ? Effect.fail(new Error(`its token has over ${MAX_TOKEN_SIZE} characters`))
          : store.save(name, token),
    );
  }

  drop({ token }: Stored): Effect.Effect<void> {
    return this.attempt(
      "An old failure was not dropped",
      (store, name) => store.remove(name, token),
    );
  }

  private attempt<A>(
    otherwise: string,
    use: (store: Store, name: string) => Effect.Effect<A, unknown>,
  ): Effect.Effect<A | undefined> {
    const { warnings, settings: { store, name = "" } } = this.session;
    if (store === undefined || this.hasHung) return Effect.succeed(undefined);
    const giveUp = Effect.callback<never, Error>((resume) =>
      Effect.sync(after(PATIENCE, () => {
        this.hasHung = true;
        resume(Effect.fail(new Error(`the store did not answer in ${PATIENCE} ms`)));
      }))
    );
    return Effect.catchCause(
      Effect.raceFirst(Effect.suspend(() => use(store, name)), giveUp),
      (cause) => {
        if (this.trouble !== undefined) warnings.delete(this.trouble);
        warnings.add(this.trouble = `${otherwise}: ${headOf(chainOf(Cause.squash(cause))[0])}`);
        return Effect.succeed(undefined);
      },
    );
  }
}

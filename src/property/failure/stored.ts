/** One check's use of its store. A store that fails costs one warning, never the result. @module */
import * as Cause from "effect/Cause";
import * as Effect from "effect/Effect";
import { headOf } from "../../report/error.ts";
import { chainOf, textOf } from "../../report/thrown.ts";
import { decodeToken, MAX_TOKEN_SIZE, type Replay } from "../../tree/token.ts";
import type { Tree } from "../../tree/tree.ts";
import { print } from "../../value/print.ts";
import { escapeLine } from "../../value/escape.ts";
import { after } from "../../effect_runtime/real_time.ts";
import type { Session } from "../run/session.ts";
import type { Store } from "../api/store.ts";

/** A failure of an earlier check. */
export interface Stored extends Replay {
  readonly token: string;
}

/** How long a store may take to answer, in milliseconds. */
const MAX_ANSWER_TIME = 5000;

const problemOf = (entry: unknown): string => textOf(entry, "problem");

/** A store may be the user's own, and give anything. One bad entry does not hide the sound ones. */
function expectEntries(entries: unknown): Array<string | { readonly problem: string }> {
  if (!Array.isArray(entries)) throw new Error(`load gave ${print(entries)}, not an array`);
  const isSound = (entry: unknown): boolean => typeof entry === "string" || problemOf(entry) !== "";
  const bad = entries.findIndex((entry) => !isSound(entry));
  const note = bad < 0 ? [] : [{ problem: `load gave ${print(entries[bad])}, not a token` }];
  return [...entries.filter(isSound), ...note];
}

/** The failures under the check's name. Without a store there are none, and saving does nothing. */
export class StoredFailures {
  private trouble: string | undefined = undefined;
  private hasHung = false;
  /** The tokens that earlier checks stored. */
  private readonly loaded = new Set<string>();
  /** The tokens of the failure that this check has found, if they were saved. */
  private kept: ReadonlyArray<string> = [];
  private isKeptWhole = false;

  constructor(private readonly session: Session) {}

  /** The readable ones, the simplest first. The others are left where they are. */
  *load(): Effect.fn.Return<Array<Stored>> {
    const entries = yield* this.attempt(
      "No stored failure was read",
      (store, name) => Effect.map(store.load(name), expectEntries),
    );
    const readable: Array<Stored> = [];
    for (const token of entries ?? []) {
      const replay = typeof token === "string" ? decodeToken(token) : token;
      if (typeof token === "string" && "tree" in replay) readable.push({ ...replay, token });
      else this.session.warn(`A stored failure was skipped: ${escapeLine(problemOf(replay))}`);
    }
    for (const { token } of readable) this.loaded.add(token);
    return readable.sort((a, b) => a.token.length - b.token.length);
  }

  /** Saves these trees, and only then removes those that this check saved before. */
  *keep(trees: ReadonlyArray<Tree>): Effect.fn.Return<void> {
    if (this.session.settings.store === undefined) return;
    const tokens = trees.map((tree) => this.session.tokenOf(tree));
    const saved: Array<string> = [];
    for (const token of tokens) {
      if (this.kept.includes(token) || (yield* this.save(token))) saved.push(token);
    }
    const old = this.kept.filter((token) => !saved.includes(token));
    this.isKeptWhole = saved.length === tokens.length;
    this.kept = this.isKeptWhole ? saved : [...old, ...saved];
    if (!this.isKeptWhole) return;
    for (const token of old) if (!this.loaded.has(token)) yield* this.remove(token);
  }

  /** Removes an entry that has passed. Without a name, it may be another property's, and stays. */
  drop({ token }: Stored): Effect.Effect<void> {
    return this.session.settings.name === undefined ? Effect.void : this.remove(token);
  }

  /** Drops an entry in favour of what {@link keep} saved last, if that was saved. */
  replace(stored: Stored): Effect.Effect<void> {
    return this.isKeptWhole && !this.kept.includes(stored.token) ? this.drop(stored) : Effect.void;
  }

  private save(token: string): Effect.Effect<true | undefined> {
    return this.attempt(
      "The failure was not saved",
      (store, name) =>
        token.length > MAX_TOKEN_SIZE
          ? Effect.fail(new Error(`its token has over ${MAX_TOKEN_SIZE} characters`))
          : Effect.as(store.save(name, token), true as const),
    );
  }

  private remove(token: string): Effect.Effect<void> {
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
      Effect.sync(after(MAX_ANSWER_TIME, () => {
        this.hasHung = true;
        resume(Effect.fail(new Error(`the store did not answer in ${MAX_ANSWER_TIME} ms`)));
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

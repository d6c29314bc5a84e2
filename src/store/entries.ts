/** A store on anything that keeps texts by key. docs/replay.md gives the format. @module */
import * as Effect from "effect/Effect";
import { checksum, decodeToken, tidyToken, type Unreadable } from "../tree/token.ts";
import { escapeLine, quote } from "../value/escape.ts";
import { print } from "../value/print.ts";

/**
 * `Property.Store`, which `deno doc` does not find inside its namespace.
 * @ignore
 */
export type Store = import("../property/api/store.ts").Store;

/** Texts by key. */
interface Texts {
  /** How a message names the place of a key. */
  readonly placeOf: (key: string) => string;
  readonly keys: Effect.Effect<ReadonlyArray<string>, unknown>;
  readonly get: (key: string) => Effect.Effect<string | undefined, unknown>;
  readonly set: (key: string, text: string) => Effect.Effect<unknown, unknown>;
  readonly remove: (key: string) => Effect.Effect<unknown, unknown>;
}

const EXTENSION = ".txt";

/** Safe in a file name on any system. The words are for people; the checksum tells names apart. */
export function prefixOf(name: string): string {
  const words = name.toLowerCase().match(/[a-z0-9]+/g) ?? [];
  return `${words.join("-").slice(0, 80)}_${checksum(name)}_`;
}

function tokenIn(entry: string): string | Unreadable {
  const token = entry.replace(/#[^\r\n]*/g, "");
  const decoded = decodeToken(token);
  return "problem" in decoded ? decoded : tidyToken(token);
}

const unreadable = (error: unknown): Unreadable => ({
  problem: error instanceof Error ? escapeLine(error.message) : print(error),
});

/** Each failure has a key of its own. No writer changes another's entry, so none needs a lock. */
export function storeOn(texts: Texts): Store {
  const read = Effect.fnUntraced(function* (name: string) {
    const prefix = prefixOf(name);
    // Some file systems and archives change the case of a name.
    const keys = (yield* texts.keys).filter((key) =>
      key.toLowerCase().startsWith(prefix) && key.toLowerCase().endsWith(EXTENSION)
    );
    const entries = new Map<string, string | Unreadable>();
    for (const key of keys.sort()) {
      const entry = yield* Effect.match(texts.get(key), {
        onFailure: unreadable,
        onSuccess: (text) => text === undefined ? undefined : tokenIn(text),
      });
      if (entry !== undefined) entries.set(key, entry);
    }
    return entries;
  });

  return {
    load: (name) =>
      Effect.map(
        read(name),
        (entries) =>
          Array.from(entries, ([key, entry]) =>
            typeof entry === "string"
              ? entry
              : { problem: `${quote(texts.placeOf(key))}: ${entry.problem}` }),
      ),

    save: Effect.fnUntraced(function* (name: string, token: string) {
      const entries = yield* read(name);
      if ([...entries.values()].includes(token)) return;
      const taken = new Set(Array.from(entries.keys(), (key) => key.toLowerCase()));
      let stem = prefixOf(name) + checksum(token);
      // A damaged entry may have this key, and is not ours to overwrite.
      while (taken.has(stem + EXTENSION)) stem = prefixOf(name) + checksum(stem);
      yield* texts.set(stem + EXTENSION, `# ${quote(name)}\n${token}\n`);
    }),

    remove: Effect.fnUntraced(function* (name: string, token: string) {
      for (const [key, entry] of yield* read(name)) if (entry === token) yield* texts.remove(key);
    }),
  };
}

/** What an instance says of itself, which is the only way to see its private fields. @module */
import { descriptionOf, peek } from "./properties.ts";

type Print = (value: unknown) => string;

/** The options that Node's and Deno's inspect hooks expect. */
const OPTIONS = Object.freeze({ depth: 2, colors: false, stylize: (text: string) => text });

/** The methods that give an instance's content, in order of preference, and their arguments. */
const HOOKS: ReadonlyArray<readonly [PropertyKey, (print: Print) => Array<unknown>]> = [
  ["toJSON", () => []],
  [Symbol.for("nodejs.util.inspect.custom"), (print) => [OPTIONS.depth, OPTIONS, print]],
  [Symbol.for("Deno.customInspect"), (print) => [print, OPTIONS]],
];

/**
 * The instance's content as text, from the first of its hooks that works. One with no properties to
 * show is also asked for its `toString` and, if it is a collection, for its `entries`.
 */
export function hiddenContentOf(
  object: object,
  hasProperties: boolean,
  print: Print,
): string | undefined {
  for (const [key, argumentsFor] of HOOKS) {
    const content = attempt(object, key, argumentsFor(print));
    if (content === undefined || content === object) continue;
    return typeof content === "string" && key !== "toJSON" ? content : print(content);
  }
  if (hasProperties) return undefined;
  return descriptionOf(object) ?? entriesOf(object, print);
}

/** More than a comment has room for. The entries may be endless. */
const MAX_ENTRIES = 1000;

function entriesOf(object: object, print: Print): string | undefined {
  if (peek(object, Symbol.iterator) === undefined) return undefined;
  const entries: Array<unknown> = [];
  try {
    for (const entry of attempt(object, "entries", []) as Iterable<unknown>) {
      if (entries.push(entry) === MAX_ENTRIES) break;
    }
    return print(entries);
  } catch {
    return undefined;
  }
}

/** What a method returns; `undefined` if there is no such method, or if it throws. */
function attempt(object: object, key: PropertyKey, args: Array<unknown>): unknown {
  const method = peek(object, key);
  try {
    return typeof method === "function" ? method.apply(object, args) : undefined;
  } catch {
    return undefined;
  }
}

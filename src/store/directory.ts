/** Stored failures as files in one folder. @module */
import * as Effect from "effect/Effect";
import type * as fs from "node:fs";
import { MAX_TOKEN_SIZE } from "../tree/token.ts";
import { refuse } from "../usage.ts";
import { quote } from "../value/escape.ts";
import { mayAccess } from "./permissions.ts";
import { type Store, storeOn } from "./shelf.ts";

/** The longest token in UTF-16, with room for comments. */
const MAX_FILE_SIZE = 3 * MAX_TOKEN_SIZE;

/**
 * Keeps each failure in a file in the folder `path`, which is made at the first failure. Writes are
 * atomic, so any number of processes may share it. It never prompts for a permission.
 *
 * @example
 * ```ts
 * import { Gen, Property } from "@whittle/check";
 * import { directory } from "@whittle/check/store";
 *
 * const positive = Property.forAll(Gen.int(), (n) => Math.abs(n) >= 0);
 * Property.assertSync(positive, { name: "abs", store: directory(".whittle") });
 * ```
 */
export function directory(path: string): Store {
  if (typeof path !== "string" || path === "" || path.includes("\0")) {
    refuse("directory", "path", "a string that names a file or folder", path);
  }
  const placeOf = (key: string): string => `${path}/${key}`;
  return storeOn({
    placeOf,
    keys: attempt(() => unlessMissing(() => filesFor("read", path).readdirSync(path)) ?? []),
    get: (key) => attempt(() => unlessMissing(() => read(placeOf(key)))),
    set: (key, text) =>
      attempt(() => {
        filesFor("write", path).mkdirSync(path, { recursive: true });
        writeAtomically(placeOf(key), text);
      }),
    remove: (key) =>
      attempt(() => unlessMissing(() => filesFor("write", path).unlinkSync(placeOf(key)))),
  });
}

/** Synchronous, so that `assertSync` can use it. */
const attempt = <A>(work: () => A): Effect.Effect<A, unknown> =>
  Effect.try({ try: work, catch: (error) => error });

function unlessMissing<A>(work: () => A): A | undefined {
  try {
    return work();
  } catch (error) {
    const { code } = error as { code?: unknown };
    if (code === "ENOENT" || code === "ENOTDIR") return undefined;
    throw error;
  }
}

function read(file: string): string {
  const files = filesFor("read", file);
  const status = files.statSync(file);
  // Reading a pipe or a device might never end.
  if (!status.isFile()) throw new Error("it is not a file");
  if (status.size > MAX_FILE_SIZE) throw new Error(`it has over ${MAX_FILE_SIZE} bytes`);
  const bytes = files.readFileSync(file);
  // Windows editors and PowerShell may save UTF-16, which they mark.
  const mark = bytes[0] * 256 + bytes[1];
  const encoding = mark === 0xfffe ? "utf-16le" : mark === 0xfeff ? "utf-16be" : "utf-8";
  return new TextDecoder(encoding).decode(bytes);
}

function writeAtomically(file: string, text: string): void {
  const draft = `${file}.${crypto.randomUUID()}.tmp`;
  const files = filesFor("write", draft);
  try {
    files.writeFileSync(draft, text, { flush: true });
    files.renameSync(draft, file);
  } finally {
    unlessMissing(() => files.unlinkSync(draft));
  }
}

interface Host {
  readonly process?: { readonly getBuiltinModule?: (id: string) => unknown };
}

/**
 * `node:fs`, looked up late so that runtimes without it can import this module. Throws if there is
 * none, or if this access to `path` is not allowed.
 */
function filesFor(access: "read" | "write", path: string): typeof fs {
  if (!mayAccess(access, path)) throw new Error(`this run may not ${access} ${quote(path)}`);
  const files = (globalThis as Host).process?.getBuiltinModule?.("node:fs");
  if (files === undefined) throw new Error("files need Deno, Bun, or Node 20.16 or later");
  return files as typeof fs;
}

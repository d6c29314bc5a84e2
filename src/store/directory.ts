/** Stored failures as files in one folder. @module */
import * as Effect from "effect/Effect";
import type * as fs from "node:fs";
import { MAX_TOKEN_SIZE } from "../tree/token.ts";
import { refuse } from "../usage.ts";
import { quote } from "../value/escape.ts";
import { mayAccess } from "../host/permissions.ts";
import { builtin } from "../host/process.ts";
import { type NoteFiles, noteFiles } from "../property/guard/journal.ts";
import { prefixOf, type Store, storeOn } from "./entries.ts";

/** The longest token in UTF-16, with room for comments. */
const MAX_FILE_SIZE = 3 * MAX_TOKEN_SIZE;

/** An empty file that tells every process which shares the folder that the last may remove it. */
const MADE_FOR_NOTES = "temporary";

/**
 * Keeps each failure in a file in the folder `path`, which is made when it is needed. Writes are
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
  const store = storeOn({
    placeOf,
    keys: attempt(() => unlessMissing(() => filesFor("read", path).readdirSync(path)) ?? []),
    get: (key) => attempt(() => unlessMissing(() => read(placeOf(key)))),
    set: (key, text) => attempt(() => inFolder(path, () => writeAtomically(placeOf(key), text))),
    remove: (key) => attempt(() => remove(placeOf(key))),
  });
  return Object.assign(store, { [noteFiles]: notesIn(path) });
}

/** A folder that was made only for a note goes with it, so that a passing test leaves nothing. */
function notesIn(path: string): NoteFiles {
  const placeOf = (name: string, shard: number): string =>
    `${path}/${prefixOf(name)}running-${shard}.json`;
  return {
    read: (name, shard) => {
      const file = placeOf(name, shard);
      return filesFor("read", file).existsSync(file) ? read(file) : undefined;
    },
    create(name, shard) {
      const file = placeOf(name, shard);
      const files = filesFor("write", file);
      let [descriptor, size] = [0, 0];
      const isMade = inFolder(path, () => void (descriptor = files.openSync(file, "w")));
      if (isMade) files.writeFileSync(`${path}/${MADE_FOR_NOTES}`, "");
      return {
        replace(text) {
          // Deno ignores the position that comes with a string.
          const bytes = new TextEncoder().encode(text);
          const written = files.writeSync(descriptor, bytes, 0, bytes.length, 0);
          if (written < size) files.ftruncateSync(descriptor, written);
          size = written;
        },
        close: () => files.closeSync(descriptor),
      };
    },
    remove(name, shard) {
      remove(placeOf(name, shard));
      const files = filesFor("write", path);
      if (!files.existsSync(`${path}/${MADE_FOR_NOTES}`)) return;
      const left = files.readdirSync(path);
      if (left.some((key) => /running-\d+\.json$/.test(key))) return;
      remove(`${path}/${MADE_FOR_NOTES}`);
      if (left.length === 1) files.rmdirSync(path);
    },
  };
}

/** Calls `write`, and makes the folder if that is missing. True if it was. */
function inFolder(path: string, write: () => void): boolean {
  // Another process may remove the empty folder just after it is made.
  for (let tries = 0; tries < 3; tries++) {
    if (unlessMissing(() => (write(), true))) return tries > 0;
    filesFor("write", path).mkdirSync(path, { recursive: true });
  }
  write();
  return true;
}

const remove = (file: string): void =>
  unlessMissing(() => filesFor("write", file).unlinkSync(file));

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

/**
 * `node:fs`, looked up late so that runtimes without it can import this module. Throws if there is
 * none, or if this access to `path` is not allowed.
 */
function filesFor(access: "read" | "write", path: string): typeof fs {
  if (!mayAccess(access, path)) throw new Error(`this run may not ${access} ${quote(path)}`);
  const files = builtin("node:fs");
  if (files === undefined) throw new Error("files need Deno, Bun, or Node 20.16 or later");
  return files;
}

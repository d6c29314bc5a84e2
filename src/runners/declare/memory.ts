/** The names under which a test's failures are stored, and when the test may drop one. @module */
import path from "node:path";
import { fileURLToPath } from "node:url";
import * as Effect from "effect/Effect";
import { noteFiles, noteFilesOf } from "../../property/guard/journal.ts";
import type { Store } from "../../property/api/store.ts";

/** Where a test runs. */
export interface Place {
  /** The folder that names are relative to. */
  readonly home: string;
  /** The test file's path or URL. */
  readonly file: string;
  /** The titles of the suites around the test, the outermost first. */
  readonly suites: ReadonlyArray<string>;
}

/** The suites in a test's full name, as one title. A runner that gives no full name has none. */
export const suitesIn = (
  fullName: string | undefined,
  title: string,
  separator: string,
): Array<string> =>
  fullName?.endsWith(separator + title) ? [fullName.slice(0, -(separator + title).length)] : [];

/** The tests that have been declared, by file and title. It grows only by a declaration. */
const testsByTitle = new Map<string, Array<TestMemory>>();

/** Declares a test. `name` is its option of that name, which replaces the file and the title. */
export function memoryOf(title: string, file: string, name: string | undefined): TestMemory {
  const key = name === undefined ? `${file}\n${title}` : name;
  const namesakes = testsByTitle.get(key) ?? [];
  testsByTitle.set(key, namesakes);
  const memory = new TestMemory(title, name, namesakes);
  namesakes.push(memory);
  return memory;
}

/**
 * What one test keeps between its runs.
 *
 * Tests of one file, suite and title (namesakes) cannot be told apart from one process to the next,
 * because they may be reordered. So they share their stored failures, and one is dropped only when
 * all of them have passed it.
 */
export class TestMemory {
  /** The names that this test loads from, and those that it may drop from. Known once it runs. */
  private names: { readonly read: Array<string>; readonly own: Array<string> } | undefined;
  /** Stored failures that the check asked to drop, and that wait for its namesakes. */
  private readonly passed = new Set<string>();
  /** The failures of this process, so that a retry has them even if nothing can be stored. */
  private readonly found = new Set<string>();

  constructor(
    private readonly title: string,
    private readonly name: string | undefined,
    private readonly namesakes: ReadonlyArray<TestMemory>,
  ) {}

  /**
   * What the check is called, in tokens and observations: its name from `home` first, and then its
   * name from each folder above its file, since a token may have been made in any of them.
   */
  checkNames({ home, file }: Place): Array<string> {
    if (this.name !== undefined) return [this.name];
    const title = this.numbered(this.namesakes.indexOf(this));
    return pathsOf(file, home).map((route) => `${route} > ${title}`);
  }

  /** The store to give the check called `checkName`. Without `base`, nothing outlives the process. */
  store(base: Store | undefined, checkName: string, place: Place): Store {
    const { read, own } = this.names = this.storeNames(place);
    const loaded = new Set<unknown>();
    const store = base ?? NOWHERE;
    const load = Effect.gen({ self: this }, function* () {
      // Now that this test's suite is known, a namesake may no longer have to wait for it.
      yield* Effect.ignore(this.dropWhatAllHavePassed(store));
      const stored = yield* Effect.forEach(read, (name) => store.load(name));
      // A store that gives something else than an array is the check's to report.
      const malformed = stored.findIndex((entries) => !Array.isArray(entries));
      if (malformed >= 0) return stored[malformed];
      for (const entry of stored.flat()) loaded.add(entry);
      return [...new Set([...this.found, ...stored.flat()])];
    });
    return {
      ...{ [noteFiles]: noteFilesOf(base) },
      load: (name) => name === checkName ? load : store.load(name),
      save: (name, token) =>
        Effect.suspend(() => {
          if (name !== checkName) return store.save(name, token);
          this.found.add(token);
          this.passed.delete(token);
          return store.save(own[0], token);
        }),
      remove: (name, token) =>
        Effect.suspend(() => {
          if (name !== checkName) return store.remove(name, token);
          this.found.delete(token);
          // One that this run saved, and has now shrunk, is no other test's.
          if (!loaded.has(token)) return store.remove(own[0], token);
          this.passed.add(token);
          return this.dropWhatAllHavePassed(store);
        }),
    };
  }

  private numbered(index: number): string {
    return index === 0 ? this.title : `${this.title} #${index + 1}`;
  }

  /**
   * Release 0.1.0 stored a test under its numbered title with no suites. Those names are still read.
   * A test in a suite never drops from them: they may belong to a suite that was not declared.
   */
  private storeNames({ home, file, suites }: Place): NonNullable<TestMemory["names"]> {
    if (this.name !== undefined) return { read: [this.name], own: [this.name] };
    const [route] = pathsOf(file, home);
    const numbered = this.namesakes.map((_, index) => `${route} > ${this.numbered(index)}`);
    if (suites.length === 0) return { read: numbered, own: numbered };
    const name = [route, ...suites, this.title].join(" > ");
    return { read: [name, ...numbered], own: [name] };
  }

  private dropWhatAllHavePassed(store: Store): Effect.Effect<void, unknown> {
    const mayNeed = (name: string, token: string) => (test: TestMemory) =>
      (test.names?.read.includes(name) ?? true) && !test.passed.has(token);
    // Until the last namesake has run, there is nothing to drop.
    if (this.namesakes.some((test) => test.names === undefined)) return Effect.void;
    const entries = new Map<string, readonly [name: string, token: string]>();
    for (const { passed, names } of this.namesakes) {
      for (const token of passed) {
        for (const name of names?.own ?? []) entries.set(`${name}\n${token}`, [name, token]);
      }
    }
    const unneeded = [...entries.values()].filter((entry) =>
      !this.namesakes.some(mayNeed(...entry))
    );
    return Effect.forEach(unneeded, (entry) => store.remove(...entry), { discard: true });
  }
}

const NOWHERE: Store = {
  load: () => Effect.succeed([]),
  save: () => Effect.void,
  remove: () => Effect.void,
};

/** The file's path from `home`, then from each folder above it; the same in every checkout. */
function pathsOf(file: string, home: string): Array<string> {
  const absolute = file.startsWith("file:") ? fileURLToPath(file) : file;
  const steps = absolute.split(path.sep);
  const routes = [
    path.relative(home, absolute).split(path.sep),
    ...steps.map((_, i) => steps.slice(i)),
  ];
  // macOS may spell an accent in a path as two characters.
  return routes.map((route) => route.join("/").normalize());
}

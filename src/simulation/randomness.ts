/**
 * Seeds `Math.random` and the global `crypto` for the fibers of a simulation. Effect calls them
 * directly, with no service in between, for the ids of spans and in the functions of `SecureRandom`
 * that end in `Unsafe`. So they are replaced while a simulation runs, by functions that give all
 * other callers what the originals give.
 * @module
 */
import { onRandom } from "../host/chance.ts";
import { evenly } from "../picking/picking.ts";
import { makeRange } from "../picking/range.ts";
import { Rng } from "../picking/rng.ts";
import type { Cursor } from "../tree/cursor.ts";

const seeds = makeRange(0, 2 ** 31 - 1, evenly);

/** The randomness of the simulation whose fiber is running now. */
let current: SeededRandomness | undefined;

/** The simulations that have begun and not ended. Checks may overlap, and end in any order. */
const open = new Set<SeededRandomness>();

let restoreGlobals: Array<() => void> = [];

/**
 * The random numbers of one case. Only their seed is in the tree. If each byte were, shrinking
 * would make them all 0, and identifiers that never collide in production would collide.
 */
export class SeededRandomness {
  private seed: number | undefined = undefined;
  private numbers: Rng | undefined = undefined;
  /** Effect also takes numbers for hashes, which it caches. That must not move the bytes. */
  private bytes: Rng | undefined = undefined;

  constructor(private readonly cursor: Cursor) {}

  begin(): void {
    if (open.size === 0) restoreGlobals = replaceGlobals();
    open.add(this);
  }

  end(): void {
    // A loop that was stopped from outside has not run the `finally` of `during`.
    if (current === this) current = undefined;
    if (open.delete(this) && open.size === 0) restoreGlobals.forEach((restore) => restore());
  }

  /** Calls `run`, which gets these random numbers from the globals. */
  readonly during = <A, B, Result>(run: (a: A, b: B) => Result, a: A, b: B): Result => {
    const outer = current;
    current = this;
    try {
      return run(a, b);
    } finally {
      current = outer;
    }
  };

  fraction(): number {
    return (this.numbers ??= new Rng(~this.readSeed())).fineFraction();
  }

  fill({ buffer, byteOffset, byteLength }: ArrayBufferView): void {
    const rng = this.bytes ??= new Rng(this.readSeed());
    const bytes = new Uint8Array(buffer, byteOffset, byteLength);
    for (let i = 0; i < byteLength; i++) bytes[i] = rng.below(256);
  }

  uuid(): string {
    const bytes = new Uint8Array(16);
    this.fill(bytes);
    [bytes[6], bytes[8]] = [bytes[6] & 0x0f | 0x40, bytes[8] & 0x3f | 0x80];
    const hex = Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
    return hex.replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
  }

  /** A case that takes no random number has no seed to shrink. */
  private readSeed(): number {
    return this.seed ??= this.cursor.sample(seeds);
  }
}

/** Gives the functions that undo it. A function that the test has mocked is left as it is. */
function replaceGlobals(): Array<() => void> {
  const { crypto } = globalThis;
  const isInherited = (name: string) => name in Object(crypto) && !Object.hasOwn(crypto, name);
  const undo = [onRandom((isMocked) => isMocked ? undefined : current?.fraction())];
  if (isInherited("getRandomValues")) {
    const { getRandomValues } = crypto;
    undo.push(replace(crypto, "getRandomValues", (array) => {
      // The original refuses a bad argument, as it would in production.
      getRandomValues.call(crypto, array);
      current?.fill(array as ArrayBufferView);
      return array;
    }));
  }
  if (isInherited("randomUUID")) {
    const { randomUUID } = crypto;
    const seeded = () => current?.uuid() ?? randomUUID.call(crypto);
    undo.push(replace(crypto, "randomUUID", seeded as typeof randomUUID));
  }
  return undo;
}

/** Does nothing to a frozen object. Gives the function that undoes it. */
function replace<T extends object, K extends keyof T>(object: T, name: K, value: T[K]): () => void {
  const [wasOwn, original] = [Object.hasOwn(object, name), object[name]];
  Reflect.set(object, name, value);
  return () => {
    if (object[name] !== value) return;
    if (wasOwn) object[name] = original;
    else delete object[name];
  };
}

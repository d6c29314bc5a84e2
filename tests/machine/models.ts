/** Systems with a model, each with a bug that can be switched on. */
import * as Effect from "effect/Effect";
import * as Option from "effect/Option";
import * as Queue from "effect/Queue";
import * as Ref from "effect/Ref";
import * as Semaphore from "effect/Semaphore";
import * as SynchronizedRef from "effect/SynchronizedRef";
import { Gen, Machine } from "../../mod.ts";

/** With the bug, reading a key does not count as using it. */
class LruCache {
  entries = new Map();

  constructor(readonly capacity, readonly hasBug) {}

  get(key) {
    const value = this.entries.get(key);
    if (!this.hasBug && this.entries.delete(key)) this.entries.set(key, value);
    return value;
  }

  set(key, value) {
    this.entries.delete(key);
    this.entries.set(key, value);
    if (this.entries.size > this.capacity) this.entries.delete(this.entries.keys().next().value);
  }
}

/** The model lists the entries, the least recently used first. */
export function lruCache({ hasBug, capacity = 2 }) {
  const keys = Gen.int({ min: 0, max: capacity + 2 });
  const entryOf = (model, key) => model.find((entry) => entry.key === key);
  const used = (model, entry) => [...model.filter(({ key }) => key !== entry.key), entry];
  return Machine.make({ initial: [], setup: () => new LruCache(capacity, hasBug) }).pipe(
    Machine.command("set", {
      input: () => Gen.struct({ key: keys, value: Gen.int() }),
      run: (cache, { key, value }) => cache.set(key, value),
      next: (model, entry) => used(model, entry).slice(-capacity),
    }),
    Machine.command("get", {
      input: () => keys,
      run: (cache, key) => cache.get(key),
      check: (model, key, output) => output === entryOf(model, key)?.value,
      next: (model, key) => entryOf(model, key) ? used(model, entryOf(model, key)) : model,
    }),
  );
}

/** A stack of integers. `wrap` makes each result a promise or an Effect; `pop` may be a wrong one. */
export const stack = ({ wrap = (run) => run(), pop = (items) => items.pop() } = {}) =>
  Machine.make({ initial: [], setup: () => wrap(() => []) }).pipe(
    Machine.command("push", {
      input: () => Gen.int(),
      run: (items, input) => wrap(() => void items.push(input)),
      next: (model, input) => [...model, input],
    }),
    Machine.command("pop", {
      when: (model) => model.length > 0,
      run: (items) => wrap(() => pop(items)),
      check: (model, _, output) => output === model.at(-1),
      next: (model) => model.slice(0, -1),
    }),
  );

/** Files that are opened, written and closed by handle. One that is written twice cannot be closed. */
export const files = Machine.make({ initial: [], setup: () => new Set() }).pipe(
  Machine.command("open", {
    run(open) {
      const file = { writes: 0 };
      open.add(file);
      return file;
    },
    next: (model, _, file) => [...model, file],
  }),
  Machine.command("write", {
    when: (model) => model.length > 0,
    input: (model) => Gen.elements(model),
    run(open, file) {
      if (!open.has(file)) throw new RangeError("a handle that is not open");
      file.writes++;
    },
  }),
  Machine.command("close", {
    when: (model) => model.length > 0,
    input: (model) => Gen.elements(model),
    run: (open, file) => file.writes < 2 && open.delete(file),
    check: (_model, _file, closed) => closed,
    next: (model, file) => model.filter((other) => other !== file),
  }),
);

/** Steps as `command input`, the input as JSON. */
export const brief = (steps) =>
  steps.map(({ command, input }) => `${command} ${JSON.stringify(input) ?? ""}`.trim());

/** A counter. `increment` is given the Ref; if it returns nothing, only `get` can show a fault. */
export const counter = (increment) =>
  Machine.make({ initial: 0, setup: () => Ref.make(0) }).pipe(
    Machine.command("increment", {
      run: increment,
      check: (model, _, output) => output === undefined || output === model,
      next: (model) => model + 1,
    }),
    Machine.command("get", { run: Ref.get, check: (model, _, output) => output === model }),
  );

/** Reads, then writes, and gives what it read. */
export const racyIncrement = (ref) => Effect.tap(Ref.get(ref), (n) => Ref.set(ref, n + 1));

/** The model is the number of free permits. */
export const semaphore = (permits) =>
  Machine.make({ initial: permits, setup: () => Semaphore.make(permits) }).pipe(
    Machine.command("take", {
      when: (free) => free > 0,
      run: (system) => system.take(1),
      next: (free) => free - 1,
    }),
    Machine.command("release", {
      when: (free) => free < permits,
      run: (system) => system.release(1),
      check: (free, _, output) => output === free + 1,
      next: (free) => free + 1,
    }),
  );

const inputs = Gen.int({ min: 0, max: 9 });

/** Effect's own structures, and a stack, each with a model that it must agree with. */
export const linearizable = {
  Queue: Machine.make({ initial: [], setup: () => Queue.bounded(3) }).pipe(
    Machine.command("offer", {
      when: (model) => model.length < 3,
      input: inputs,
      run: (queue, input) => Queue.offer(queue, input),
      next: (model, input) => [...model, input],
    }),
    Machine.command("take", {
      when: (model) => model.length > 0,
      run: (queue) => Queue.take(queue),
      check: (model, _, output) => output === model[0],
      next: (model) => model.slice(1),
    }),
    Machine.command("poll", {
      run: (queue) => Queue.poll(queue),
      check: (model, _, output) => Option.getOrUndefined(output) === model[0],
      next: (model) => model.slice(1),
    }),
    Machine.command("size", {
      run: (queue) => Queue.size(queue),
      check: (model, _, output) => output === model.length,
    }),
  ),
  Semaphore: semaphore(2),
  SynchronizedRef: Machine.make({ initial: 0, setup: () => SynchronizedRef.make(0) }).pipe(
    Machine.command("add", {
      input: inputs,
      run: (ref, input) =>
        SynchronizedRef.getAndUpdateEffect(ref, (n) => Effect.as(Effect.yieldNow, n + input)),
      check: (model, _, output) => output === model,
      next: (model, input) => model + input,
    }),
    Machine.command("get", {
      run: (ref) => SynchronizedRef.get(ref),
      check: (model, _, output) => output === model,
    }),
  ),
  stack: stack({ wrap: Effect.sync }),
  counter: counter((ref) => Ref.getAndUpdate(ref, (n) => n + 1)),
};

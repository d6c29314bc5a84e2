/** A machine of the library's own store: whatever happens between runs, no live failure is lost. */
import assert from "node:assert/strict";
import * as Effect from "effect/Effect";
import { Gen, Machine, Property } from "../../mod.ts";
import { memory } from "../../src/store/mod.ts";

const { forAll } = Property;
const numbers = Gen.int({ min: 0, max: 1e9 });

/** Each test has one bug, at an input that only `from` or the store leads to. */
const BUGS = { cart: 123_456_789, ledger: 987_654_321 };
const names = Gen.elements(Object.keys(BUGS));

class Project {
  store = memory();
  tests = Object.fromEntries(
    Object.keys(BUGS).map((name) => [name, { isMended: false, arity: 1 }]),
  );

  /** `before` is called at each run of the body. */
  check(name, { before = () => {}, signal = undefined, ...options } = {}) {
    const { isMended, arity } = this.tests[name];
    const property = forAll(...Array(arity).fill(numbers), (n, ...rest) => {
      const early = before(rest.at(-1));
      return early ?? (isMended || n !== BUGS[name]);
    });
    const settings = { name, store: this.store, seed: 1, runs: 3, explain: false, ...options };
    return Effect.runPromise(Property.check(property, settings), { signal });
  }

  from(name) {
    return [Array(this.tests[name].arity).fill(BUGS[name])];
  }
}

const down = () => assert.fail(new TypeError("the database is down"));
const broken = () => Effect.fail(new Error("the store is down"));

const outages = {
  body: () => ({ before: down }),
  setup: () => ({ beforeEach: down }),
  discards: () => ({ before: (t) => t.assume(false) }),
  saves: (store) => ({ store: { ...store, save: broken } }),
  loads: (store) => ({ store: { ...store, load: broken } }),
};

/** The model is the names of the tests whose failure has been found, and not mended. */
const machine = Machine.make({ initial: [], setup: () => new Project() }).pipe(
  Machine.command("find", {
    input: Gen.tuple(names, Gen.elements(["structural", "none"])),
    async run(project, [name, shrink]) {
      project.tests[name].isMended = false;
      await project.check(name, { from: project.from(name), shrink });
    },
    next: (model, [name]) => [...model, name],
  }),
  Machine.command("run one, and skip the other", {
    input: names,
    run: (project, name) => project.check(name),
  }),
  Machine.command("outage", {
    input: Gen.tuple(names, Gen.elements(Object.keys(outages))),
    run: (project, [name, kind]) => project.check(name, outages[kind](project.store)),
  }),
  Machine.command("kill", {
    input: Gen.tuple(names, Gen.int({ min: 1, max: 6 })),
    run(project, [name, runs]) {
      const stop = new AbortController();
      const before = () => --runs === 0 ? (stop.abort(), new Promise(() => {})) : undefined;
      return project.check(name, { before, signal: stop.signal }).catch(() => {});
    },
  }),
  Machine.command("edit", {
    input: Gen.tuple(names, Gen.int({ min: 1, max: 3 })),
    run: (project, [name, arity]) => void (project.tests[name].arity = arity),
  }),
  Machine.command("mend", {
    input: names,
    run: (project, name) => void (project.tests[name].isMended = true),
    next: (model, name) => model.filter((other) => other !== name),
  }),
  Machine.invariant("every failure that still fails is reported", async (model, project) => {
    const store = { ...project.store, save: () => Effect.void, remove: () => Effect.void };
    for (const name of new Set(model)) {
      const { counterexample, report } = await project.check(name, { store, shrink: "none" });
      assert.equal(counterexample?.[0], BUGS[name], report);
    }
  }),
);

Deno.test("no outage, kill, edit or skipped test loses a stored failure", () =>
  Property.assert(Machine.sequential(machine), { seed: 1, runs: 25, timeout: "1 minute" }));

/** The `test` function that every runner's entry exports. @module */
import process from "node:process";
import * as Effect from "effect/Effect";
import type { AnyGen } from "../../gen/core.ts";
import { expectGen } from "../../gen/runtime/parse.ts";
import { OPTION_NAMES, readOptions } from "../../property/api/options.ts";
import { definitionOf, forAll, type Property } from "../../property/api/property.ts";
import {
  expectBoolean,
  expectFunction,
  expectName,
  expectOptions,
  refuse,
  toMillis,
} from "../../usage.ts";
import { type CallSite, callSiteOf, pointAt } from "./call_site.ts";
import { memoryOf } from "./memory.ts";
import { type Row, rowsOf } from "./rows.ts";
import { type Running, runTest, withDefaults } from "./run_test.ts";
import type { Test, TestOptions } from "./signatures.ts";

export type { Test, TestOptions };

/** What a runner's entry needs in order to declare a test. */
export interface Declared {
  readonly name: string;
  readonly site: CallSite;
  /** Only marks that are true: in Vitest `false` overrides the suite's mark, and Node warns of it. */
  readonly marks: { readonly skip?: true; readonly only?: true };
  /** The limit to give the runner, in milliseconds. The test stops itself a little sooner. */
  readonly timeout: number | undefined;
  /** The user's body, unless the test was given a property. */
  readonly body: Body | undefined;
  readonly run: (running: Running) => Promise<void>;
}

/** A runner's `test.skip`, `test.only` or `test`, as the marks say. */
export const markedWith = <T extends { skip: T; only: T }>(test: T, marks: Declared["marks"]): T =>
  marks.skip ? test.skip : marks.only ? test.only : test;

type Body = (...args: Array<unknown>) => unknown;

/** What `skip`, `only`, `each` and `withOptions` have added to a `test`. */
interface Modifiers {
  readonly marks: TestOptions;
  readonly defaults: TestOptions;
  readonly rows: ReadonlyArray<Row>;
}

/** A longer timeout, of over 23 days, counts as none: the runners' timers would overflow. */
export const MAX_TIMEOUT = 2e9;

/**
 * Most runners do not tell a test that it has timed out, and its check would run on during the next
 * test. So a test stops itself, and the runner's limit is this many milliseconds later.
 */
const GRACE = 1000;

const NO_ROW: Row = { cells: [], fillIn: (name) => name };

/**
 * The `test` of the runner that `register` declares tests to. `convert` gets each argument of a
 * call, and may replace it with a generator.
 */
export function makeTest<Given = never, First extends ReadonlyArray<unknown> = [], Input = AnyGen>(
  register: (test: Declared) => void,
  convert: (argument: unknown) => unknown = (argument) => argument,
  modifiers: Modifiers = { marks: {}, defaults: {}, rows: [NO_ROW] },
): Test<Given, First, Input> {
  function declare(name: string, ...args: Array<unknown>): void {
    const site = callSiteOf(declare);
    try {
      const call = readArguments(args.map(convert));
      expectName("test", name);
      for (const row of modifiers.rows) register(declared(name, site, call, row, modifiers));
    } catch (error) {
      throw pointAt(site, error);
    }
  }
  const modified = (change: Partial<Modifiers>) =>
    makeTest(register, convert, { ...modifiers, ...change });
  const marked = (mark: TestOptions): PropertyDescriptor => ({
    enumerable: true,
    get: () => modified({ marks: { ...modifiers.marks, ...mark } }),
  });
  Object.defineProperties(declare, { skip: marked({ skip: true }), only: marked({ only: true }) });
  return Object.assign(declare, {
    each(table: unknown) {
      if (modifiers.rows[0] !== NO_ROW) refuse("test.each", "a second table", "left out", table);
      return modified({ rows: rowsOf(table) });
    },
    withOptions(defaults: TestOptions) {
      expectTestOptions("test.withOptions", defaults);
      if (defaults.name !== undefined) {
        refuse("test.withOptions", "name", "left out, since tests cannot share one", defaults.name);
      }
      return modified({ defaults: withDefaults(defaults, modifiers.defaults) });
    },
  }) as unknown as Test<Given, First, Input>;
}

/** The arguments of `test` after the name. */
interface Call {
  readonly body: Body | undefined;
  /** The property to check, given the arguments that the body gets before the generated ones. */
  readonly propertyWith: (first: ReadonlyArray<unknown>) => Property;
  readonly options: TestOptions;
}

function readArguments(args: ReadonlyArray<unknown>): Call {
  const isProperty = definitionOf(args[0]) !== undefined;
  const found = args.findLastIndex((arg) => typeof arg === "function" && !Effect.isEffect(arg));
  const last = isProperty ? 0 : found < 0 ? args.length - 1 : found;
  const [options = {}, ...extra] = args.slice(last + 1) as Array<TestOptions>;
  const [gens, body] = [args.slice(0, last) as Array<AnyGen>, args[last] as Body];
  if (!isProperty) {
    expectFunction("test", "the body", body);
    gens.forEach((gen, i) => expectGen("test", `argument ${i + 2}`, gen));
  }
  expectTestOptions("test", options);
  if (extra.length > 0) refuse("test", "what follows the options", "nothing", extra[0]);
  if (isProperty) return { body: undefined, propertyWith: () => args[0] as Property, options };
  const propertyWith = (first: ReadonlyArray<unknown>): Property =>
    forAll(...[...gens, first.length > 0 ? body.bind(undefined, ...first) : body] as [() => void]);
  return { body, propertyWith, options };
}

function expectTestOptions(where: string, given: TestOptions): void {
  expectOptions(where, given, [...OPTION_NAMES, "skip", "only", "testTimeout"]);
  const { skip = false, only = false, testTimeout, ...options } = given;
  expectBoolean(where, "skip", skip);
  expectBoolean(where, "only", only);
  toMillis(where, "testTimeout", testTimeout);
  readOptions(where, options, false);
}

function declared(
  template: string,
  site: CallSite,
  { body, propertyWith, options }: Call,
  { cells, fillIn }: Row,
  { marks, defaults }: Modifiers,
): Declared {
  const { skip, only, testTimeout } = { ...withDefaults(options, defaults), ...marks };
  const millis = toMillis("test", "testTimeout", testTimeout) ?? Infinity;
  const limit = millis > MAX_TIMEOUT - GRACE ? undefined : Math.ceil(millis);
  const name = fillIn(template);
  const subject = {
    // The working directory is read now, since a test may change it.
    home: process.cwd(),
    memory: memoryOf(name, site.file, options.name),
    options,
    defaults,
    limit,
  };
  const run = (running: Running): Promise<void> =>
    runTest(propertyWith([...running.first ?? [], ...cells]), subject, running).catch((error) => {
      throw pointAt(site, error);
    });
  const timeout = limit === undefined ? undefined : limit + GRACE;
  return { name, site, marks: { ...skip && { skip }, ...only && { only } }, timeout, body, run };
}

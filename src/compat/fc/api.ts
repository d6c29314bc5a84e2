/** The names of fast-check 3, 4 and 5. @module */
export { Random, type RandomGenerator } from "../random.ts";
export { cloneMethod, hasCloneMethod, type WithCloneMethod } from "../shrink_paths.ts";
export * from "./arbitraries/choices.ts";
export * from "./arbitraries/collections.ts";
export * from "./arbitraries/combinators.ts";
export * from "./arbitraries/commands.ts";
export * from "./arbitraries/entity_graph.ts";
export type { EntityGraphConstraints as EntityGraphContraints } from "./arbitraries/entity_graph.ts";
export { ulid, uuid, type UuidConstraints, uuidV } from "./arbitraries/identifiers.ts";
export * from "./arbitraries/numbers.ts";
export * from "./arbitraries/objects.ts";
export type { JsonSharedConstraints as UnicodeJsonSharedConstraints } from "./arbitraries/objects.ts";
export * from "./arbitraries/patterns.ts";
export * from "./arbitraries/scheduler.ts";
export {
  compareBooleanFunc,
  compareFunc,
  context,
  func,
  gen,
  infiniteStream,
  iterator,
} from "./arbitraries/stateful.ts";
export type { ContextValue, GeneratorValue, IteratorConstraints } from "./arbitraries/stateful.ts";
export * from "./arbitraries/strings.ts";
export * from "./arbitraries/typed_arrays.ts";
export * from "./arbitraries/web.ts";
export { Arbitrary, cloneIfNeeded, Value } from "./arbitrary.ts";
export * from "./parameters.ts";
export { assert, asyncDefaultReportMessage, check, defaultReportMessage } from "./run/check.ts";
export {
  afterEach,
  beforeEach,
  defaultReporter,
  type DefaultReporterOptions,
  ignoreEqualValues,
  installGlobalPlugin,
  interruptAfterTimeLimit,
  type InterruptAfterTimeLimitOptions,
  skipEqualValues,
  timeout,
  unbiased,
} from "./run/plugins.ts";
export { asyncProperty, pre, property } from "./run/property.ts";
export type {
  AsyncPropertyHookFunction,
  IAsyncProperty,
  IAsyncPropertyWithHooks,
  IProperty,
  IPropertyWithHooks,
  IRawProperty,
  Property,
  PropertyHookFunction,
} from "./run/property.ts";
export {
  logStatistics,
  sample,
  type SampleParameters,
  type SampleParameters as StatisticsParameters,
  statistics,
  type StatisticsResult,
} from "./run/sample.ts";
export type { DepthSize, SizeForArbitrary } from "./sizes.ts";
export { Stream, stream } from "./stream.ts";
export * from "./stringify.ts";

/** The format of the module, as fast-check names it. */
export const __type: string = "module";

/** The version of fast-check whose rules apply where the versions differ in more than values. */
export const __version: string = "4.0.0";

/** Empty, since this is not a build of fast-check. */
export const __commitHash: string = "";

/**
 * Property-based testing: state a property, and whittle finds an input that breaks it and shrinks
 * that input to the smallest one.
 *
 * @example
 * ```ts
 * import { Gen, Property } from "@whittle/check";
 *
 * Property.assertSync(Property.forAll(Gen.string(), (text) => JSON.parse(JSON.stringify(text)) === text));
 * ```
 *
 * @module
 */
export * as Fault from "./src/fault/mod.ts";
export * as Gen from "./src/gen/mod.ts";
export * as Machine from "./src/machine/mod.ts";
export * as Property from "./src/property/mod.ts";
export * as SampleTree from "./src/tree/mod.ts";
export * as Shrink from "./src/shrink_tree/shrink.ts";
export * as ShrinkTree from "./src/shrink_tree/shrink_tree.ts";
export * as Race from "./src/race/mod.ts";

/** Instances of the platform's classes, and schemas that are only a predicate. @module */
import { bigint, int, string, url, word } from "../../../gen/mod.ts";
import { regexSources } from "../../compiler/primitives.ts";
import { anyOf, generated, mapOf, setOf, type Shape } from "../../shape.ts";
import { functionsTo, literals, objectOf, promisesOf } from "./common_shapes.ts";
import { type StandardSchema, validated } from "./validation.ts";

const ANYTHING: Shape = { kind: "unknown" };

const from = <A>(shape: Shape, map: (value: A) => unknown): Shape => ({
  kind: "mapped",
  from: shape,
  map,
});

/** What `into` makes of bytes, as many as the checks on its size ask for. */
const ofBytes = (into: (bytes: Uint8Array<ArrayBuffer>) => unknown): Shape => ({
  kind: "array",
  rest: generated(() => int({ min: 0, max: 255 })),
  into: (bytes) => into(Uint8Array.from(bytes)),
});

/** A refinement of a file often asks for one of these. */
const COMMON_TYPES = ["", "text/plain", "text/csv", "image/png", "image/jpeg", "application/pdf"];

/** A `File` or a `Blob` of one of the media types. */
export function filesOf(name: string, types: ReadonlyArray<string> = COMMON_TYPES): Shape {
  const ofType = (type: string) =>
    ofBytes((bytes) =>
      name === "File"
        ? new File([bytes], "file", { type, lastModified: 0 })
        : new Blob([bytes], { type })
    );
  const breaches = () => [ofType("application/x-unexpected")];
  return { kind: "union", members: types.map(ofType), breaches };
}

const pairs = (): Shape => ({
  kind: "array",
  rest: { kind: "array", leading: [generated(word), generated(word)], required: 2 },
});

function formData(entries: Array<[string, string]>): FormData {
  const form = new FormData();
  for (const [name, value] of entries) form.append(name, value);
  return form;
}

const byName: Readonly<Record<string, () => Shape>> = {
  Object: () => objectOf([], [{ kind: "string" }, ANYTHING]),
  Array: () => ({ kind: "array", rest: ANYTHING }),
  Function: () => functionsTo(ANYTHING),
  Promise: () => promisesOf(ANYTHING),
  Date: () => ({ kind: "date" }),
  RegExp: () => from(generated(regexSources), (source: string) => new RegExp(source)),
  Error: () => from(generated(string), (message: string) => new Error(message)),
  Map: () => mapOf(ANYTHING, ANYTHING),
  Set: () => setOf(ANYTHING),
  WeakMap: () => from(literals([null]), () => new WeakMap()),
  WeakSet: () => from(literals([null]), () => new WeakSet()),
  ArrayBuffer: () => ofBytes(({ buffer }) => buffer),
  Blob: () => filesOf("Blob"),
  File: () => filesOf("File"),
  URL: () => from(generated(url), (text: string) => new URL(text)),
  URLSearchParams: () => from(pairs(), (all: Array<[string, string]>) => new URLSearchParams(all)),
  Headers: () => from(pairs(), (all: Array<[string, string]>) => new Headers(all)),
  FormData: () => from(pairs(), formData),
  Request: () => from(generated(word), (path: string) => new Request(`https://a.test/${path}`)),
  Response: () => from(generated(string), (body: string) => new Response(body)),
};

/** Instances of a class. Only those of the platform can be built. */
export function instancesOf(type: { readonly name: string }): Shape {
  const { name } = type;
  if ((globalThis as Record<string, unknown>)[name] === type) {
    if (Object.hasOwn(byName, name)) return byName[name]();
    if ("BYTES_PER_ELEMENT" in type) {
      const rest = generated(name.startsWith("Big") ? bigint : int);
      return { kind: "array", rest, into: (all) => (type as Uint8ArrayConstructor).from(all) };
    }
  }
  const reason =
    `there is no way to build an instance of ${name}; give it a generator with withGen`;
  return { kind: "unsupported", reason };
}

/** Instances of the platform's class that `accepts` takes, if it takes only one. */
function instanceOfPlatform(accepts: (value: unknown) => boolean): Shape | undefined {
  const types = [...Object.keys(byName), ...TYPED_ARRAYS]
    .flatMap((name) => (globalThis as Record<string, unknown>)[name] as typeof Object ?? []);
  const accepted = types.filter((type) => accepts(Object.create(type.prototype)));
  // A `File` is a `Blob` too.
  const isOne = accepted.length === 1 || accepted.map(({ name }) => name).join() === "Blob,File";
  return isOne ? instancesOf(accepted[0]) : undefined;
}

const TYPED_ARRAYS =
  "Int8 Uint8 Uint8Clamped Int16 Uint16 Int32 Uint32 Float32 Float64 BigInt64 BigUint64".split(" ")
    .map((name) => `${name}Array`);

const SCALARS = ["boolean", "number", "string", "bigint"];
const PROBES = [undefined, null, true, 0, 1, 1.5, -1, "", "a", 1n, [], {}];

/**
 * A schema that is only a predicate. Filtering serves it if it accepts some ordinary values. If it
 * accepts them all, its type is in TypeScript alone, and no value can be known to have it.
 */
export function ofPredicate(predicate: (value: unknown) => unknown, schema: StandardSchema): Shape {
  function accepts(value: unknown): boolean {
    try {
      return predicate(value) === true;
    } catch {
      return false;
    }
  }
  const accepted = PROBES.filter(accepts);
  const types = accepted.map((value) => typeof value).filter((type) => SCALARS.includes(type));
  const likely = [...new Set(types)].map((kind) => ({ kind }) as Shape);
  const shape = accepted.length === 0
    ? instanceOfPlatform(accepts)
    : accepted.length < PROBES.length && anyOf([...likely, ANYTHING]);
  if (shape) return validated(shape, schema);
  const reason = "there is no way to build a custom schema; give it a generator with withGen";
  return { kind: "unsupported", reason };
}

/** Generators of valid and of invalid calls to one operation. @module */
import { choose, optional } from "../gen/choice.ts";
import { tuple } from "../gen/collections/collections.ts";
import { constant, type Gen, map } from "../gen/core.ts";
import { filterWithRetry } from "../gen/filter.ts";
import { string } from "../gen/text/text.ts";
import { json } from "../gen/values.ts";
import { branches } from "../picking/picking.ts";
import { fit, staysInvalid } from "./as_text.ts";
import type { Body, Described, Operation, Parameter } from "./operations.ts";
import { isRecord, type Outline, outlineOf } from "./part.ts";
import { type Field, type Location, toText } from "./styles.ts";

/** A request as plain data. A counterexample is a list of these. */
export interface Call extends Partial<Record<Location, Readonly<Record<string, unknown>>>> {
  /** The method and the path, as in `GET /pets/{id}`. */
  readonly operation: string;
  /** Left out for the operation's first media type. */
  readonly mediaType?: string;
  readonly body?: unknown;
  /** Sent as it is, in place of `body`. */
  readonly rawBody?: string;
  /** Set if the call breaks a rule. The part is `body`, or a parameter such as `query.limit`. */
  readonly invalid?: { readonly part: string; readonly rule: string };
  /** Takes ids from earlier responses in place of its own: 1 for the latest, 2 for the one before. */
  readonly follow?: number;
}

/** Turns a valid call into one that breaks a rule. */
export type Breach = (call: Call) => Call;

/** The name of a parameter in {@link Call.invalid}. */
export const partOf = ({ location, name }: Parameter): string => `${location}.${name}`;

/** The body that a call uses. */
export const bodyOf = ({ bodies }: Operation, { mediaType }: Call): Body | undefined =>
  bodies.find((body) => mediaType === undefined || body.mediaType === mediaType);

/** Whether the value meets the schema, if there is one. */
export const isValid = ({ schema }: Described, value: unknown): boolean =>
  schema?.validate(value) === undefined;

const withoutUndefined = <A extends object>(record: A): A =>
  Object.fromEntries(Object.entries(record).filter(([, value]) => value !== undefined)) as A;

/** The call with a parameter set, or removed if the value is undefined. */
export function withParameter(call: Call, { location, name }: Parameter, value: unknown): Call {
  const values = withoutUndefined({ ...call[location], [name]: value });
  return withoutUndefined({
    ...call,
    [location]: Object.keys(values).length > 0 ? values : undefined,
  });
}

function withBody(call: Call, { bodies }: Operation, body: Body, value: unknown): Call {
  const mediaType = body === bodies[0] ? undefined : body.mediaType;
  return withoutUndefined({ ...call, mediaType, body: value });
}

/** Whether the keys of an object value stand in the query or the cookies as names of their own. */
const spreadsKeys = ({ style, explode, isJson }: Field): boolean =>
  style === "form" && explode && !isJson;

function fitParameter({ parameters }: Operation, parameter: Parameter, value: unknown): unknown {
  const fitted = fit(parameter, value);
  if (!isRecord(fitted) || !spreadsKeys(parameter)) return fitted;
  const isFree = (key: string) =>
    !parameters.some((other) =>
      other !== parameter && other.location === parameter.location && other.name === key
    );
  return fit(parameter, Object.fromEntries(Object.entries(fitted).filter(([key]) => isFree(key))));
}

/** The routers of Effect and Fastify answer 404 to a longer path parameter, which no document says. */
const MAX_SEGMENT_LENGTH = 100;

/** The short values, if there are any. A choice goes on to its next branch when one gives up. */
function preferShort(values: Gen<unknown>): Gen<unknown> {
  const short = filterWithRetry(values, {
    keep: (value) => toText(value).length <= MAX_SEGMENT_LENGTH,
    reason: () => `a path parameter has no value of up to ${MAX_SEGMENT_LENGTH} characters`,
  });
  return choose([short, values], { pick: () => 0 });
}

function fitBody(body: Body, value: unknown): unknown {
  if (body.format === "json") return value;
  if (body.format === "text") return fit(body.fieldOf("", ""), value);
  if (!isRecord(value)) return undefined;
  return withoutUndefined(Object.fromEntries(
    Object.entries(value).filter(([name]) => /^[^\p{Cs}\p{Cc}"\\]+$/u.test(name))
      .map(([name, member]) => [name, fit(body.fieldOf(name, member), member)]),
  ));
}

/** Values of the schema that are still valid once they are fitted. Undefined stands for none. */
function validValues(
  described: Described,
  anything: () => Gen<unknown>,
  fitted: (value: unknown) => unknown,
  isRequired: boolean,
  name: string,
): Gen<unknown> {
  const values = map(described.schema?.valid() ?? anything(), (drawn) => {
    const value = fitted(drawn);
    return value === drawn || value !== undefined && isValid(described, value) ? value : undefined;
  });
  return !isRequired ? optional(values) : filterWithRetry(values, {
    keep: (value) => value !== undefined,
    reason: () => `no valid value of ${name} can be written in a request`,
  });
}

/** Calls that meet every rule. The simplest has only what is required. */
export function validCalls(operation: Operation): Gen<Call> {
  const { name, parameters, bodies, needsBody } = operation;
  const values = parameters.map((parameter) => {
    const values = validValues(
      parameter,
      string,
      (value) => fitParameter(operation, parameter, value),
      parameter.isRequired,
      `${partOf(parameter)} in ${name}`,
    );
    return parameter.location === "path" ? preferShort(values) : values;
  });
  const contents = bodies.map((body) => {
    const anything = {
      json,
      text: string,
      form: () => constant({}),
      multipart: () => constant({}),
    }[body.format];
    const values = validValues(
      body,
      anything,
      (value) => fitBody(body, value),
      needsBody,
      `the body of ${name}`,
    );
    return map(values, (value) => ({ body, value }));
  });
  const content = contents.length > 0 ? choose(contents, branches) : constant(undefined);
  return map(tuple(tuple(...values), content), ([values, content]) => {
    const call = parameters.reduce<Call>(
      (call, parameter, index) => withParameter(call, parameter, values[index]),
      { operation: name },
    );
    return content?.value === undefined
      ? call
      : withBody(call, operation, content.body, content.value);
  });
}

/**
 * Whether the server will see the value as the field's. It would take an object's keys for other
 * parameters where it expects no object, and the reverse. Many take an empty text for no value.
 */
function arrives(field: Field, { types, properties }: Outline, value: unknown): boolean {
  if (value === undefined || field.isJson) return value !== undefined;
  if (isRecord(value)) {
    return types.has("object") &&
      (!spreadsKeys(field) || Object.keys(value).every((key) => properties.has(key)));
  }
  if (Array.isArray(value)) return types.has("array");
  return !types.has("object") && (value !== "" || types.has("string"));
}

const breaking = (part: string, rule: string, change: Breach): Breach => (call) => ({
  ...change(call),
  invalid: { part, rule },
});

/** The breach that leaves a call valid. */
export const unchanged: Breach = (call) => call;

function parameterBreaches(operation: Operation, parameter: Parameter): Array<Gen<Breach>> {
  const { schema, outline, isJson, isRequired, location } = parameter;
  const setting = (value: unknown, rule: string) =>
    breaking(partOf(parameter), rule, (call) => withParameter(call, parameter, value));
  const toBreach = (drawn: unknown): Breach => {
    const value = fitParameter(operation, parameter, drawn);
    const isInvalid = arrives(parameter, outline, value) &&
      (isJson || staysInvalid(schema!, value));
    return isInvalid ? setting(value, schema!.validate(value)!) : unchanged;
  };
  // Without a path parameter, the request would be for another path. Without an object whose keys
  // are spread, it would be the same as with an empty one.
  const mayLookAbsent = location === "path" ||
    spreadsKeys(parameter) && outline.types.has("object") && isValid(parameter, {});
  const fixed = [
    isRequired && !mayLookAbsent ? setting(undefined, "is required") : unchanged,
    // Most values of a wrong type do not survive as text. A word in place of a number does.
    schema?.validate("x") ? toBreach("x") : unchanged,
  ];
  return [
    ...fixed.filter((breach) => breach !== unchanged).map(constant),
    ...schema?.invalid().map((values) => map(values, ({ value }) => toBreach(value))) ?? [],
  ];
}

function bodyBreaches(operation: Operation, body: Body): Array<Gen<Breach>> {
  const { schema, format } = body;
  const fieldsArrive = (form: object) =>
    Object.entries(form).every(([name, value]) => {
      const declared = body.outline.properties.get(name);
      return declared === undefined ||
        arrives(body.fieldOf(name, value), outlineOf(declared), value);
    });
  const isInvalid = (value: unknown) =>
    value !== undefined && (format !== "text" ? fieldsArrive(value!) : value !== "") &&
    staysInvalid(schema!, value);
  const breaches = schema?.invalid().map((values) =>
    map(values, ({ value: drawn }) => {
      const value = fitBody(body, drawn);
      if (format !== "json" && !isInvalid(value)) return unchanged;
      return breaking("body", schema.validate(value)!, (call) =>
        withBody(call, operation, body, value));
    })
  ) ?? [];
  if (format !== "json") return breaches;
  // A missing body keeps its content type. Without one, many frameworks answer an undeclared 415.
  const sending = (rawBody: string, rule: string) => {
    const change: Breach = (call) => ({ ...withBody(call, operation, body, undefined), rawBody });
    return constant(breaking("body", rule, change));
  };
  return [
    ...breaches,
    sending("{", "must be JSON"),
    ...operation.needsBody ? [sending("", "is required")] : [],
  ];
}

/**
 * A generator for each rule of the operation. Where a drawn value would reach the server as a
 * valid one, its breach leaves the call as it is, so that no case is discarded for it.
 */
export function breachesOf(operation: Operation): Array<Gen<Breach>> {
  const { parameters, bodies } = operation;
  return [
    ...parameters.flatMap((parameter) => parameterBreaches(operation, parameter)),
    ...bodies.flatMap((body) => bodyBreaches(operation, body)),
  ];
}

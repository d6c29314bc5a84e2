/**
 * Finds, in earlier exchanges, the ids that a call should use. The document's `links` are used where
 * it has them. Most documents have none, so ids are also matched by paths and by names.
 * @module
 */
import { fit, readingsOfText } from "./as_text.ts";
import { bodyOf, type Call, isValid, partOf, withParameter } from "./calls.ts";
import { type Link, type Operation, PLACEHOLDER } from "./operations.ts";
import { isRecord, keysOf, own } from "./part.ts";
import { type Answer, declaredFor } from "./responses.ts";
import { type Location, toText } from "./styles.ts";

/** A call that succeeded, as it was sent. */
export interface Exchange {
  readonly operation: Operation;
  readonly call: Call;
  readonly answer: Answer;
}

/** A parameter, or a property of the body, that identifies something. */
export interface Id {
  readonly name: string;
  readonly location: Location | "body";
  /** What it identifies, as a {@link stem}. That is `pet` for `/pets/{id}` and for `petId`. */
  readonly resource: string;
}

/** How many objects of a response are searched for an id. */
const MAX_SEARCHED = 50;

const normalize = (name: string): string => name.toLowerCase().replace(/[^\p{L}\d]/gu, "");

/** The same text for the singular and the plural of a regular English noun. */
const stem = (word: string): string =>
  normalize(word).replace(/ies$/, "y").replace(/(ie|y)$/, "y").replace(/(e?s)*e?$/, "");

const segmentsOf = (path: string): Array<string> =>
  path.replace(/[?#].*/, "").split("/").filter(Boolean);

/** What a path is about: its last word that is not a parameter. */
export const resourceOf = (path: string): string =>
  stem(segmentsOf(path).findLast((segment) => !segment.includes("{")) ?? "");

/** The path up to the end of a parameter. */
const upTo = (path: string, name: string): string =>
  path.slice(0, path.indexOf(`{${name}}`) + name.length + 2);

/** The same text for paths that differ only in the names of their parameters. */
export const patternOf = (path: string): string =>
  segmentsOf(path).join("/").replace(PLACEHOLDER, "{}");

/** The pattern of the path that ends in a path parameter, such as `pets/{}`. */
export const patternUpTo = ({ path }: Operation, { name }: Id): string =>
  patternOf(upTo(path, name));

const ID_SUFFIX = /(?<=.)([_-](id|ID|uuid)|Id|ID|Uuid)$/;

/** The path parameters, in order, and then the other values. Those with no resource need a link. */
export function idsOf({ path, parameters, bodies }: Operation): Array<Id> {
  const byName = (name: string, location: Id["location"]): Id => {
    if (name === "id" && location === "query") {
      return { name, location, resource: resourceOf(path) };
    }
    return {
      name,
      location,
      resource: ID_SUFFIX.test(name) ? stem(name.replace(ID_SUFFIX, "")) : "",
    };
  };
  return [
    ...Array.from(
      path.matchAll(PLACEHOLDER),
      ([, name]): Id => ({ name, location: "path", resource: resourceOf(upTo(path, name)) }),
    ),
    ...parameters.filter(({ location }) => location !== "path").map(({ name, location }) =>
      byName(name, location)
    ),
    ...Array.from(bodies[0]?.outline.properties.keys() ?? [], (name) => byName(name, "body"))
      .filter(({ resource }) => resource !== ""),
  ];
}

export const leadsTo = (
  { targetId, targetPointer }: Link,
  { operationId, pointer }: Operation,
): boolean => targetPointer === pointer || targetId !== undefined && targetId === operationId;

/** The value of a link's runtime expression, of a text with such expressions in braces, or of a constant. */
function evaluate(expression: unknown, exchange: Exchange): unknown {
  if (typeof expression !== "string") return expression;
  if (!expression.startsWith("$")) {
    return expression.replace(
      /\{(\$[^}]*)\}/g,
      (_, inner) => toText(evaluate(inner, exchange) ?? ""),
    );
  }
  const { call, answer } = exchange;
  const [, side, source, rest] =
    /^\$(request|response)\.(body|path|query|header)\.?(.*)$/.exec(expression) ?? [];
  if (source === "body") {
    return keysOf(rest || "#")?.reduce(own, side === "request" ? call.body : answer.json);
  }
  if (side === "request") return fieldOf(call[source as Location], [normalize(rest)]);
  return [...answer.headers].find(([name]) => name === rest?.toLowerCase())?.[1];
}

/** The first scalar under one of the names, searched for level by level, as in `{ data: [{ id }] }`. */
function fieldOf(value: unknown, names: ReadonlyArray<string>): unknown {
  const queue = [value];
  for (const object of queue) {
    if (typeof object !== "object" || object === null) continue;
    const entries = Object.entries(Array.isArray(object) ? object.slice(-1) : object);
    for (const name of names) {
      const found = entries.find(([key, member]) =>
        normalize(key) === name && ["string", "number"].includes(typeof member)
      );
      if (found) return found[1];
    }
    for (const [, member] of entries) {
      if (typeof member === "object" && queue.length < MAX_SEARCHED) queue.push(member);
    }
  }
}

/** The last segment of a `Location` header. */
function locatedId({ headers }: Answer): string | undefined {
  try {
    const last = segmentsOf(headers.get("location") ?? "").at(-1);
    return last && decodeURIComponent(last);
  } catch {
    return undefined;
  }
}

/** The values that one exchange offers for an id, the most certain first. */
function* offers(exchange: Exchange, operation: Operation, id: Id): Generator<unknown> {
  const { operation: source, call, answer } = exchange;
  for (const link of declaredFor(source, answer.status)?.links ?? []) {
    if (!leadsTo(link, operation)) continue;
    yield evaluate(
      link.parameters.get(`${id.location}.${id.name}`) ?? link.parameters.get(id.name),
      exchange,
    );
  }
  if (id.resource === "" && id.location !== "path") return;
  for (const [, name] of source.path.matchAll(PLACEHOLDER)) {
    if (resourceOf(upTo(source.path, name)) !== id.resource) continue;
    const isSamePlace = id.location !== "path" ||
      patternOf(upTo(source.path, name)) === patternUpTo(operation, id);
    if (isSamePlace) yield own(call.path, name);
  }
  const name = normalize(id.name);
  if (resourceOf(source.path) === id.resource) {
    if (source.method === "POST" && id.location === "path") yield locatedId(answer);
    // The parameter `pet_name` may be the field `name`, and the client may have chosen it.
    const names = [name, normalize(id.name.replace(/^.[^A-Z_-]*/, "")), "id"].filter(Boolean);
    yield fieldOf(answer.json, names);
    if (source.method === "POST") yield fieldOf([{ id: answer.json }], ["id"]);
    yield fieldOf(call.body, names);
  } else if (name !== "id") yield fieldOf(answer.json, [name]);
}

/** The call with the id set to a value, if the call has that id and the value is valid there. */
function withId(operation: Operation, call: Call, id: Id, value: unknown): Call | undefined {
  if (id.location === "body") {
    if (
      call.invalid?.part === "body" || !isRecord(call.body) || own(call.body, id.name) === undefined
    ) return undefined;
    const body = { ...call.body, [id.name]: value };
    return isValid(bodyOf(operation, call)!, body) ? { ...call, body } : undefined;
  }
  const parameter = operation.parameters.find(({ name, location }) =>
    name === id.name && location === id.location
  )!;
  const mayChange = call.invalid?.part !== partOf(parameter) &&
    own(call[id.location], id.name) !== undefined;
  return mayChange && fit(parameter, value) === value && isValid(parameter, value)
    ? withParameter(call, parameter, value)
    : undefined;
}

/** The call with the ids that it follows. An id that no exchange offers keeps its drawn value. */
export function follow(operation: Operation, drawn: Call, history: ReadonlyArray<Exchange>): Call {
  const { follow = 0 } = drawn;
  if (follow === 0) return drawn;
  return idsOf(operation).reduce((call, id) => {
    // Of each exchange, the first offer that is valid as it is, or as a text or a number.
    const found = new Map<string, Call>();
    for (const exchange of history.toReversed()) {
      const [value, next] = [...offers(exchange, operation, id)].filter((offer) => offer != null)
        .flatMap((offer) => [offer, ...readingsOfText(toText(offer)).slice(0, 2)])
        .map((value) => [value, withId(operation, call, id, value)] as const)
        .find(([, next]) => next !== undefined) ?? [];
      if (next !== undefined && found.set(toText(value), next).size === follow) break;
    }
    return [...found.values()].at(-1) ?? call;
  }, drawn);
}

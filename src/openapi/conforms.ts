/**
 * The property that a handler does what its OpenAPI document says.
 * The tag stops `deno doc --lint` from taking the types in our namespaces for private.
 * @ignore
 * @module
 */
import { forAll, withLabelReport } from "../property/api/property.ts";
import type { RunningCase } from "../property/run/case.ts";
import { indent, lines } from "../report/text.ts";
import {
  expectBoolean,
  expectFunction,
  expectOptions,
  Misuse,
  refuse,
  UsageError,
} from "../usage.ts";
import { escapeLine } from "../value/escape.ts";
import { print } from "../value/print.ts";
import type { Call } from "./calls.ts";
import {
  type Credential,
  credentialsFor,
  readCredentials,
  redactor,
  redactThrown,
  toRequest,
  withoutSupplied,
} from "./credentials.ts";
import { type FromOpenApiOptions, open, refuseName } from "./document.ts";
import { type Exchange, follow } from "./links.ts";
import { toCurl, toMessage } from "./message.ts";
import { type Heading, listOperations, type Operation, readSchemas } from "./operations.ts";
import { own } from "./part.ts";
import { describeReach, labelOf } from "./reach.ts";
import { type Answer, CHECKS, faultsOf, isSuccess, readAnswer } from "./responses.ts";
import { sequences } from "./sequences.ts";

/**
 * `Property.Property`, which `deno doc` does not find inside its namespace.
 * @ignore
 */
type Property = import("../property/api/property.ts").Property;

/**
 * The options of {@link conforms}.
 *
 * @example
 * ```ts
 * import type { ConformsOptions } from "@whittle/check/openapi";
 *
 * export const options: ConformsOptions = {
 *   baseUrl: "http://localhost:8000/v1",
 *   operations: ({ method }) => method === "GET",
 *   headers: { authorization: "Bearer test-token" },
 *   checks: { contentType: false },
 * };
 * ```
 */
export interface ConformsOptions extends Omit<FromOpenApiOptions, "direction"> {
  /** What every URL starts with: a whole URL, or only a path. The document's `servers` are not read. */
  readonly baseUrl?: string | URL | undefined;
  /** The operations to call, each as an `operationId` or as in `"GET /pets/{id}"`, or a test for them. */
  readonly operations?:
    | ReadonlyArray<string>
    | ((operation: {
      readonly name: string;
      readonly method: string;
      readonly path: string;
      readonly operationId: string | undefined;
      readonly tags: ReadonlyArray<string>;
    }) => boolean)
    | undefined;
  /** A key, a token or `user:password` for each of the document's security schemes, by its name. */
  readonly credentials?: Readonly<Record<string, string>> | undefined;
  /** Headers for every request. Reports leave them out, as they do `credentials`. */
  readonly headers?: Readonly<Record<string, string>> | Headers | undefined;
  /** `false` turns a check off. */
  readonly checks?:
    | {
      readonly [
        Name in "serverError" | "status" | "contentType" | "body" | "rejection" | "unknownProperty"
      ]?: boolean | undefined;
    }
    | undefined;
  /** `false` sends only valid requests. */
  readonly invalid?: boolean | undefined;
}

type Handler = (request: Request) => Response | Promise<Response>;

/** What the cases of one property share. */
interface Subject {
  readonly handler: Handler;
  readonly base: string;
  readonly operations: ReadonlyMap<string, Operation>;
  /** The names of all the document's operations, the ones that were not chosen included. */
  readonly names: ReadonlySet<string>;
  readonly credentials: ReadonlyArray<Credential>;
  readonly redact: (text: string) => string;
  readonly checks: NonNullable<ConformsOptions["checks"]>;
}

const WHERE = "conforms";
const OPTIONS = [
  "baseUrl",
  "operations",
  "credentials",
  "headers",
  "checks",
  "invalid",
  "formats",
  "documents",
];

/** The domain `invalid` is reserved and never resolves, should a handler pass a request to `fetch`. */
const NO_HOST = "http://api.invalid";

const MAX_SHOWN_BODY = 500;

/** The schemas of any further operations are read on first use, so that a large API starts soon. */
const MAX_READ_AT_ONCE = 100;

/** Its code names the check and the operation, so that shrinking keeps to one fault. */
class ConformanceError extends Error {
  override readonly name = "ConformanceError";

  constructor(message: string, readonly code: string) {
    super(message);
  }
}

function readBase(baseUrl: unknown, handler: Handler): string {
  const text = String(baseUrl ?? "/");
  const isPath = /^\/(?![/\\])/.test(text);
  if (isPath && handler === globalThis.fetch) {
    refuse(WHERE, "baseUrl", "the URL of your server when the handler is fetch", baseUrl);
  }
  if (/^[^/]*\/\/[^/]*@|[?#]/.test(text)) {
    throw new UsageError(
      `${WHERE}: baseUrl must have no user, password, query or fragment; use credentials`,
    );
  }
  const whole = isPath ? NO_HOST + text : text;
  if (!/^https?:\/\//i.test(whole) || !URL.canParse(whole)) {
    refuse(WHERE, "baseUrl", "an http or https URL, or a path", baseUrl);
  }
  return new URL(whole).href.replace(/\/+$/, "");
}

function chosen<A extends Heading>(all: Array<A>, choice: ConformsOptions["operations"]): Array<A> {
  if (choice === undefined) return all;
  if (typeof choice === "function") return all.filter((heading) => choice(heading));
  if (!Array.isArray(choice)) {
    refuse(WHERE, "operations", "an array of names or a function", choice);
  }
  const namesOf = ({ name, operationId }: A) =>
    operationId === undefined ? [name] : [name, operationId];
  const names = all.flatMap(namesOf);
  for (const name of choice) {
    if (!names.includes(name)) {
      refuseName(WHERE, "each of operations", "an operation of the document", name, names);
    }
  }
  return all.filter((heading) => namesOf(heading).some((name) => choice.includes(name)));
}

/** Gives undefined if the handler threw and that check is off. */
async function ask(
  { handler, checks, redact }: Subject,
  request: Request,
  signal: AbortSignal,
): Promise<Answer | undefined> {
  try {
    const response = await handler(request);
    // Not `instanceof`, since frameworks bring a `Response` of their own.
    if (typeof response?.status !== "number" || typeof response.headers?.get !== "function") {
      throw new TypeError(`The handler must give a Response, but gave ${print(response)}`);
    }
    return await readAnswer(response, signal);
  } catch (error) {
    if (checks.serverError !== false) throw redactThrown(error, redact);
  }
}

function judge(
  { checks, redact }: Subject,
  operation: Operation,
  call: Call,
  answer: Answer,
): void {
  for (const [check, fault] of faultsOf(operation, call, answer)) {
    if (checks[check] === false) continue;
    const body = redact(answer.text ?? "");
    const message = lines(
      escapeLine(redact(`${operation.name} answered ${answer.status}${fault}`)),
      call.invalid ? escapeLine(`Invalid: ${call.invalid.part}: ${call.invalid.rule}`) : "",
      body &&
        `Body: ${escapeLine(body.slice(0, MAX_SHOWN_BODY))}${
          body.length > MAX_SHOWN_BODY ? "..." : ""
        }`,
    );
    throw new ConformanceError(message, `${check} ${operation.name}`);
  }
}

async function runCalls(
  subject: Subject,
  calls: ReadonlyArray<Call>,
  t: RunningCase,
): Promise<void> {
  const { base, operations, names, redact } = subject;
  const history: Array<Exchange> = [];
  const rows: Array<() => string> = [];
  t.attach({
    title: "Requests",
    text: () => indent(lines(...rows.map((row) => escapeLine(redact(row()))))),
  });

  for (const drawn of calls) {
    const operation = operations.get(own(drawn, "operation") as string);
    if (operation === undefined) {
      throw new Misuse(`${WHERE}: the example ${print(drawn)} names no chosen operation`);
    }
    const call = follow(operation, drawn, history);
    const message = toMessage(base, operation, call);
    // With the id "me", a call to /users/{id} would reach /users/me, which is another operation.
    const reached = `${operation.method} ${
      message.url.href.slice(base.length).replace(/\?.*/, "")
    }`;
    if (call.path !== undefined && names.has(reached)) continue;

    const credentials = credentialsFor(subject.credentials, operation);
    rows.push(() => toCurl(message));
    const answer = await ask(subject, toRequest(message, credentials, t.signal), t.signal);
    if (t.isOver) return;
    const without = credentials.length > 0
      ? `; also sent: ${credentials.map(({ name }) => name).join(", ")}`
      : "";
    rows.push(() => `# ${answer?.status ?? "threw"}${without}`);
    t.label(labelOf(operation, answer?.status ?? "threw"));
    if (answer === undefined) continue;
    judge(subject, operation, call, answer);
    if (isSuccess(answer.status)) history.push({ operation, call, answer });
  }
}

/**
 * The property that `handler` answers as the document says. Each case sends a few valid and invalid
 * requests in sequence. It fails on a throw or a 5xx, an undeclared status or content type, a body
 * that breaks its schema, and an invalid request that is accepted.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Property } from "@whittle/check";
 * import { conforms } from "@whittle/check/openapi";
 *
 * const limit = { name: "limit", in: "query", schema: { type: "integer", minimum: 1 } };
 * const responses = { 200: { description: "A page" }, 400: { description: "A bad limit" } };
 * const document = { openapi: "3.1.0", paths: { "/items": { get: { parameters: [limit], responses } } } };
 *
 * const acceptsAnything = () => Response.json([]);
 * await assert.rejects(Property.assert(conforms(document, acceptsAnything)), /accepted an invalid request/);
 * ```
 */
export function conforms(
  document: unknown,
  handler: (request: Request) => Response | Promise<Response>,
  options: ConformsOptions = {},
): Property {
  expectFunction(WHERE, "the handler", handler);
  expectOptions(WHERE, options, OPTIONS);
  const { checks = {}, invalid = true } = options;
  expectBoolean(WHERE, "invalid", invalid);
  expectOptions(`${WHERE}: checks`, checks, CHECKS);
  for (const check of CHECKS) expectBoolean(WHERE, `checks.${check}`, checks[check] ?? true);
  const base = readBase(options.baseUrl, handler);

  const opened = open(WHERE, document, options);
  const credentials = readCredentials(opened.root, options.headers, options.credentials);
  const all = listOperations(opened);
  if (all.length === 0) opened.root.get("paths").fail("has no operation");
  const operations = chosen(all, options.operations).map(({ read }) =>
    withoutSupplied(read(), credentials)
  );
  if (operations.length === 0) {
    refuse(WHERE, "operations", "a choice of at least one operation", options.operations);
  }
  operations.slice(0, MAX_READ_AT_ONCE).forEach(readSchemas);
  const callable = operations.filter(({ obstacle }) => obstacle === undefined);
  if (callable.length === 0) {
    throw new UsageError(
      `${WHERE}: no operation can be called; for ${print(operations[0].name)}, ${
        operations[0].obstacle
      }`,
    );
  }

  const subject: Subject = {
    handler,
    base,
    operations: new Map(callable.map((operation) => [operation.name, operation])),
    names: new Set(all.map(({ name }) => name)),
    credentials,
    redact: redactor(credentials),
    checks: { ...checks, unknownProperty: checks.unknownProperty ?? checks.rejection },
  };
  return withLabelReport(
    forAll(sequences(callable, invalid), (calls, t) => runCalls(subject, calls, t as RunningCase)),
    (labels) => describeReach(operations, labels.keys()),
  );
}

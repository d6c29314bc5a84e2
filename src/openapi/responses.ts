/** Reads a response, and checks it against the document. @module */
import { print } from "../value/print.ts";
import type { Call } from "./calls.ts";
import { type DeclaredResponse, essenceOf, isJsonType, type Operation } from "./operations.ts";

export const CHECKS = [
  "serverError",
  "status",
  "contentType",
  "body",
  "rejection",
  "unknownProperty",
] as const;
export type Check = typeof CHECKS[number];

/** A body that goes on for longer is taken for an endless one. */
const MAX_BODY_BYTES = 64 * 2 ** 20;

/** A response that has been read. */
export interface Answer {
  readonly status: number;
  readonly headers: Headers;
  /** The media type, or the empty string if there is none. */
  readonly type: string;
  /** Undefined for a body that is not read: a stream of events, or a file. */
  readonly text: string | undefined;
  /** Undefined unless the body is well-formed JSON. */
  readonly json: unknown;
}

export const isSuccess = (status: number): boolean => status >= 200 && status < 300;

async function textOf(body: ReadableStream<Uint8Array>, signal: AbortSignal): Promise<string> {
  const [reader, decoder] = [body.getReader(), new TextDecoder()];
  const cancel = () => void reader.cancel().catch(() => {});
  signal.addEventListener("abort", cancel);
  try {
    let [text, size] = ["", 0];
    for (let chunk; !(chunk = await reader.read()).done;) {
      text += decoder.decode(chunk.value, { stream: true });
      // An empty chunk counts too, or a stream of them would never end.
      size += chunk.value.byteLength || 1024;
      if (size > MAX_BODY_BYTES) throw new RangeError("The response's body is over 64 MiB");
    }
    return text + decoder.decode();
  } finally {
    signal.removeEventListener("abort", cancel);
    cancel();
  }
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Reads a body that can be checked or shown, and cancels any other, which may never end. */
export async function readAnswer(
  { status, headers, body }: Response,
  signal: AbortSignal,
): Promise<Answer> {
  const type = essenceOf(headers.get("content-type") ?? "");
  const isRead = isJsonType(type) || type === "text/plain" || type === "text/html";
  if (!isRead) body?.cancel().catch(() => {});
  const text = !body ? "" : isRead ? await textOf(body, signal) : undefined;
  return { status, headers, type, text, json: isJsonType(type) ? parsed(text!) : undefined };
}

/** What the operation declares for a status: the status itself, else its range, else the default. */
export const declaredFor = (
  { responses }: Operation,
  status: number,
): DeclaredResponse | undefined =>
  responses.get(`${status}`) ?? responses.get(`${Math.floor(status / 100)}XX`) ??
    responses.get("DEFAULT");

/** Each way in which the answer is wrong, the gravest first, in words that follow "answered 200". */
export function* faultsOf(
  operation: Operation,
  { invalid }: Call,
  { status, type, text, json }: Answer,
): Generator<[Check, string]> {
  if (status >= 500) yield ["serverError", ", a server error"];
  if (invalid !== undefined && isSuccess(status)) {
    yield / breaks (additional|unevaluated)Properties false$/.test(invalid.rule)
      ? [
        "unknownProperty",
        " and so accepted an invalid request (checks.unknownProperty: false allows it)",
      ]
      : ["rejection", " and so accepted an invalid request"];
  }
  const declared = declaredFor(operation, status);
  if (declared === undefined && operation.responses.size > 0) {
    const statuses = [...operation.responses.keys()].join(", ");
    yield ["status", `, a status that is not declared (the document has ${statuses})`];
  }
  const content = declared?.content;
  if (!content?.size || operation.method === "HEAD" || [204, 205, 304].includes(status)) return;

  const ranges = [type, type.replace(/\/.*\+/, "/*+"), type.replace(/\/.*/, "/*"), "*/*"];
  const described = ranges.map((range) => content.get(range)).find(Boolean);
  if (described === undefined) {
    const got = type === ""
      ? "no content type"
      : `the content type ${print(type)}, which is not declared`;
    yield ["contentType", ` with ${got} (the document has ${[...content.keys()].join(", ")})`];
  } else if (isJsonType(type) && json === undefined) {
    yield ["body", " with a body that is not JSON"];
  } else if (isJsonType(type) || text !== undefined && described.outline.types.has("string")) {
    const problem = described.schema?.validate(isJsonType(type) ? json : text);
    if (problem !== undefined) yield ["body", ` with a body that breaks its schema: ${problem}`];
  }
}

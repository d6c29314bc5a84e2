/** Adds credentials to requests, and keeps them out of reports. @module */
import { chainOf } from "../report/thrown.ts";
import { UsageError } from "../usage.ts";
import { print } from "../value/print.ts";
import { refuseName } from "./document.ts";
import type { Message } from "./message.ts";
import { type Operation, TOKEN } from "./operations.ts";
import { isRecord, type Part } from "./part.ts";
import { type Location, percentEncode, toJson } from "./styles.ts";

/** A shorter value, such as the 1 of a version header, would blank out unrelated text. */
const MIN_SECRET_LENGTH = 4;

export interface Credential {
  /** The security scheme. A credential without one goes with every request. */
  readonly scheme?: string;
  readonly location: Location;
  readonly name: string;
  readonly value: string;
  /** The texts that must not be printed. */
  readonly secrets: ReadonlyArray<string>;
}

/** Unlike other usage errors, this one does not print the value. */
function refuseSecret(name: string, expected: string): never {
  throw new UsageError(`conforms: ${name} must be ${expected}`);
}

function entriesOf(option: string, given: unknown): Array<[string, string]> {
  if (!isRecord(given)) refuseSecret(option, "an object of strings");
  // A `Headers` or a `Map` has no properties, and would otherwise send nothing.
  const entries = Symbol.iterator in given
    ? [...given as Iterable<[string, unknown]>]
    : Object.entries(given);
  return entries.map(([name, value]) => {
    if (typeof value === "string" && !/\p{C}/u.test(value)) return [name, value];
    refuseSecret(
      `${option}[${print(name)}]`,
      `a string without control characters, and is of type ${typeof value}`,
    );
  });
}

const toBase64 = (text: string): string =>
  btoa(percentEncode(text).replace(/%(..)/g, (_, hex) => String.fromCharCode(parseInt(hex, 16))));

function forScheme(scheme: Part, given: string): Credential {
  const type = scheme.get("type").oneOf(["apiKey", "http", "oauth2", "openIdConnect"]);
  if (type === "apiKey") {
    const location = scheme.get("in").oneOf(["header", "query", "cookie"]);
    return { location, name: scheme.get("name").string(), value: given, secrets: [given] };
  }
  const word = type === "http" ? scheme.get("scheme").string() : "bearer";
  const isBasic = word.toLowerCase() === "basic";
  const token = isBasic ? toBase64(given) : given;
  return {
    location: "header",
    name: "authorization",
    value: `${word.replace(/^./, (first) => first.toUpperCase())} ${token}`,
    secrets: isBasic ? [given, token, given.slice(given.indexOf(":") + 1)] : [given],
  };
}

/** Reads the options `headers` and `credentials`. */
export function readCredentials(
  root: Part,
  headers: unknown = {},
  credentials: unknown = {},
): Array<Credential> {
  const schemes = root.get("components").get("securitySchemes");
  const all = [
    ...entriesOf("credentials", credentials).map(([scheme, given]): Credential => {
      if (!schemes.get(scheme).exists) {
        const names = schemes.entries().map(([name]) => name);
        refuseName(
          "conforms",
          "a key of credentials",
          `a scheme in #${schemes.pointer}`,
          scheme,
          names,
        );
      }
      return { scheme, ...forScheme(schemes.get(scheme).object(), given) };
    }),
    ...entriesOf("headers", headers).map(([name, value]): Credential => {
      // A server may repeat only the token of `Bearer token`, or one value of several cookies.
      const inner = /^cookie$/i.test(name)
        ? value.split(";").map((cookie) => cookie.slice(cookie.indexOf("=") + 1).trim())
        : [value.replace(/^\S+ +/, "")];
      return { location: "header", name, value, secrets: [value, ...inner] };
    }),
  ];
  for (const { location, name, value } of all) {
    if (location === "query" || TOKEN.test(name) && !/[^ -~]/.test(value)) continue;
    refuseSecret(`the ${location} ${print(name)}`, "a valid name with a value in printable ASCII");
  }
  return all;
}

/** The credentials that go with the operation's requests. */
export const credentialsFor = (
  all: ReadonlyArray<Credential>,
  { schemes }: Operation,
): Array<Credential> =>
  all.filter(({ scheme }) => scheme === undefined || (schemes?.includes(scheme) ?? true));

/** The operation without the parameters that a credential supplies. */
export function withoutSupplied(operation: Operation, all: ReadonlyArray<Credential>): Operation {
  const keyOf = ({ location, name }: { location: Location; name: string }) =>
    `${location} ${location === "header" ? name.toLowerCase() : name}`;
  const supplied = credentialsFor(all, operation).flatMap((credential) =>
    keyOf(credential) === "header cookie"
      ? credential.value.split(";").map((cookie) => `cookie ${cookie.split("=")[0].trim()}`)
      : [keyOf(credential)]
  );
  return {
    ...operation,
    parameters: operation.parameters.filter((one) => !supplied.includes(keyOf(one))),
  };
}

/** The request to send. It follows no redirect, which could lead to a host that the user did not name. */
export function toRequest(
  message: Message,
  credentials: ReadonlyArray<Credential>,
  signal: AbortSignal,
): Request {
  const url = new URL(message.url);
  const headers = new Headers(message.headers as Array<[string, string]>);
  for (const { location, name, value } of credentials) {
    if (location === "query") {
      url.search += `${url.search && "&"}${percentEncode(name)}=${percentEncode(value)}`;
    } else if (location === "header" && !/^cookie$/i.test(name)) headers.set(name, value);
    else {
      const cookie = location === "cookie" ? `${name}=${value}` : value;
      headers.set("cookie", [cookie, headers.get("cookie")].filter(Boolean).join("; "));
    }
  }
  return new Request(url, {
    method: message.method,
    headers,
    body: message.body,
    redirect: "manual",
    signal,
  });
}

/** Replaces each secret in a text, also where it is escaped for a URL, a form or JSON. */
export function redactor(credentials: ReadonlyArray<Credential>): (text: string) => string {
  const forms = credentials.flatMap(({ secrets }) => secrets)
    .filter((secret) => secret.length >= MIN_SECRET_LENGTH)
    .flatMap((secret) => [
      secret,
      percentEncode(secret),
      encodeURIComponent(secret),
      new URLSearchParams({ "": secret }).toString().slice(1),
      secret.replaceAll("/", "\\/"),
      ...[toJson, JSON.stringify].map((stringify) => stringify(secret).slice(1, -1)),
    ])
    .sort((a, b) => b.length - a.length);
  return (text) => forms.reduce((rest, form) => rest.replaceAll(form, "<redacted>"), text);
}

/** What a handler threw, or a copy without secrets if a report of it would show one. */
export function redactThrown(thrown: unknown, redact: (text: string) => string): unknown {
  const chain = chainOf(thrown);
  const texts = chain.flatMap((
    { value, message, stack },
  ) => [message, stack, print(value), print({ ...Object(value) })]);
  if (texts.every((text) => redact(text) === text)) return thrown;
  return chain.reduceRight((cause: unknown, { value, isError, name, message, stack }) => {
    if (!isError) return redact(typeof value === "string" ? value : print(value));
    const copy = new Error(redact(message), cause === undefined ? {} : { cause });
    return Object.assign(copy, { name, stack: redact(stack) });
  }, undefined);
}

/** Reads the operations of a document, and checks their structure. @module */
import { print } from "../value/print.ts";
import type { Document, Schema } from "./document.ts";
import { isRecord, type Outline, outlineOf, type Part } from "./part.ts";
import { type Field, type Location, LOCATIONS, STYLES_AT } from "./styles.ts";

/** A value with a schema, which is absent if the document gives none. */
export interface Described {
  readonly schema: Schema | undefined;
  readonly outline: Outline;
}

export interface Parameter extends Field, Described {
  readonly location: Location;
  readonly isRequired: boolean;
}

/** One media type of a request's body. */
export interface Body extends Described {
  readonly mediaType: string;
  readonly format: "json" | "form" | "multipart" | "text";
  /** How a property of a form or a multipart body is written. */
  fieldOf(name: string, value: unknown): Field & { readonly contentType: string | undefined };
}

/** A link of a response: the operation that it leads to, and an expression for each parameter. */
export interface Link {
  readonly targetId: unknown;
  readonly targetPointer: string | undefined;
  readonly parameters: ReadonlyMap<string, unknown>;
}

export interface DeclaredResponse {
  /** By media type or range, in lower case and without parameters. */
  readonly content: ReadonlyMap<string, Described>;
  readonly links: ReadonlyArray<Link>;
}

/** What is known of an operation before it is read. */
export interface Heading {
  /** The method and the path, as in `GET /pets/{id}`. */
  readonly name: string;
  readonly method: string;
  readonly path: string;
  readonly operationId: string | undefined;
  readonly tags: ReadonlyArray<string>;
}

export interface Operation extends Heading {
  readonly pointer: string;
  readonly parameters: ReadonlyArray<Parameter>;
  readonly bodies: ReadonlyArray<Body>;
  readonly needsBody: boolean;
  /** By status, range (`2XX`) or `DEFAULT`. */
  readonly responses: ReadonlyMap<string, DeclaredResponse>;
  /** The security schemes that it names. Undefined if the document is silent on that. */
  readonly schemes: ReadonlyArray<string> | undefined;
  /** Why no request can be built for it, if none can. */
  readonly obstacle: string | undefined;
}

const METHODS = ["get", "put", "post", "delete", "options", "head", "patch", "trace"];
const OTHER_PATH_KEYS = ["summary", "description", "servers", "parameters"];

/** The specification ignores the first three as parameters. The rest belong to the connection. */
const RESERVED_HEADER =
  /^(accept|content-type|authorization|host|content-length|connection|keep-alive|transfer-encoding|upgrade|expect|cookie)$/i;

/** The name of a header or a cookie. */
export const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;

/** A parameter in a path. */
export const PLACEHOLDER = /\{([^{}]*)\}/g;

/** A media type without its parameters. */
export const essenceOf = (mediaType: string): string =>
  mediaType.split(";")[0].trim().toLowerCase();

export const isJsonType = (mediaType: string): boolean => /[/+]json$/.test(essenceOf(mediaType));

const withoutExtensions = (part: Part) => part.entries().filter(([key]) => !key.startsWith("x-"));

/** Lists the operations. Each is read on request, so that a user can leave out a malformed one. */
export function listOperations(document: Document): Array<Heading & { read(): Operation }> {
  return withoutExtensions(document.root.get("paths")).flatMap(([path, reference]) => {
    const item = reference.object();
    const methods = withoutExtensions(item).filter(([key]) => !OTHER_PATH_KEYS.includes(key));
    return methods.map(([key, part]) => {
      if (!METHODS.includes(key)) part.fail(`is none of the methods ${METHODS.join(", ")}`);
      const [method, operation] = [key.toUpperCase(), part.object()];
      const id = operation.get("operationId");
      const heading = {
        name: `${method} ${path}`,
        method,
        path,
        operationId: id.exists ? id.string() : undefined,
        tags: operation.get("tags").items().map((tag) => String(tag.value)),
      };
      return { ...heading, read: () => readOperation(document, heading, item, operation) };
    });
  });
}

function readOperation(document: Document, heading: Heading, item: Part, part: Part): Operation {
  const { method, path } = heading;
  // A URL drops dot segments and reads a backslash as a slash, so these could leave the base URL.
  if (!path.startsWith("/") || /\/(\.|%2e){1,2}([/?#]|$)|[\\\p{Cc}]/iu.test(path)) {
    item.fail("must be a path that starts with a slash, without dot segments or backslashes");
  }
  const requestBody = part.get("requestBody");
  // A `Request` refuses a body for these two methods.
  const hasBody = requestBody.exists && method !== "GET" && method !== "HEAD";
  const content = hasBody ? requestBody.object().get("content") : undefined;
  if (content?.exists === false) content.refuse("an object");
  const bodies = content?.entries().flatMap((entry) => readBody(document, ...entry)) ?? [];
  const needsBody = hasBody && requestBody.object().get("required").boolean(false);
  const security = [part, document.root].map((one) => one.get("security")).find((one) =>
    one.exists
  );
  return {
    ...heading,
    pointer: part.pointer,
    parameters: readParameters(document, path, item, part),
    bodies,
    needsBody,
    responses: new Map(
      withoutExtensions(part.get("responses")).map(([status, response]) => {
        if (!/^([1-5](\d\d|XX)|default)$/i.test(status)) {
          response.fail("is not a status, a range such as 2XX, or default");
        }
        return [status.toUpperCase(), readResponse(document, response.object())];
      }),
    ),
    schemes: security?.items().flatMap((one) => one.entries().map(([name]) => name)),
    obstacle: method === "TRACE"
      ? "a Request cannot have this method"
      : needsBody && bodies.length === 0
      ? "its body is not JSON, a form, multipart or text"
      : undefined,
  };
}

/** Reads each schema of the operation, which throws if one is malformed. */
export function readSchemas({ parameters, bodies, responses }: Operation): void {
  const contents = [...responses.values()].flatMap(({ content }) => [...content.values()]);
  for (const { schema } of [...parameters, ...bodies, ...contents]) schema?.validate(null);
}

/** Neither the schema nor its outline is read yet, since a large document has thousands. */
function describe(document: Document, holder: Part, direction: "request" | "response"): Described {
  const part = holder.get("schema");
  if (part.exists && !isRecord(part.value) && typeof part.value !== "boolean") {
    part.refuse("a schema");
  }
  let outline: Outline | undefined;
  return {
    schema: part.exists ? document.schemaAt(part, direction) : undefined,
    get outline() {
      return outline ??= outlineOf(part);
    },
  };
}

function readParameters(document: Document, path: string, item: Part, operation: Part) {
  const inPath = Array.from(path.matchAll(PLACEHOLDER), ([, name]) => name);
  // A parameter of the operation replaces the path's parameter of the same name and location.
  const parameters = new Map<string, Parameter>();
  for (const reference of [item, operation].flatMap((part) => part.get("parameters").items())) {
    const parameter = readParameter(document, reference.object());
    const { name, location } = parameter;
    if (location === "path" && !inPath.includes(name)) {
      reference.fail(`is the path parameter ${print(name)}, which the path lacks`);
    }
    if (location === "header" && RESERVED_HEADER.test(name)) continue;
    parameters.set(`${location} ${location === "header" ? name.toLowerCase() : name}`, parameter);
  }
  const missing = inPath.find((name) => !parameters.has(`path ${name}`));
  if (missing !== undefined) {
    operation.fail(`does not declare the path parameter ${print(missing)}`);
  }
  return [...parameters.values()];
}

function readStyle(part: Part, location: Location) {
  const styles = STYLES_AT[location];
  const style = part.get("style").exists ? part.get("style").oneOf(styles) : styles[0];
  return { style, explode: part.get("explode").boolean(style === "form") };
}

function readParameter(document: Document, part: Part): Parameter {
  const [name, location] = [part.get("name").string(), part.get("in").oneOf(LOCATIONS)];
  if (location === "header" && !TOKEN.test(name)) part.get("name").refuse("the name of a header");
  const [[mediaType, media] = []] = part.get("content").entries();
  if (media === undefined && !part.get("schema").exists) part.fail("needs a schema or a content");
  return Object.assign(describe(document, media?.object() ?? part, "request"), {
    name,
    location,
    ...readStyle(part, location),
    isJson: mediaType !== undefined && isJsonType(mediaType),
    isRequired: part.get("required").boolean(false) || location === "path",
  });
}

/** One media type of a range such as `image/*`. A single type gives itself. */
function memberOf(range: string, isText: boolean): string {
  if (range === "text/*") return "text/plain";
  if (range === "image/*") return "image/png";
  if (!/^(\*|application)\/\*$/.test(range)) return range.replace("*", "example");
  return isText ? "application/octet-stream" : "application/json";
}

function formatOf(essence: string, isText: boolean): Body["format"] | undefined {
  if (isJsonType(essence)) return "json";
  if (essence === "application/x-www-form-urlencoded") return "form";
  if (essence === "multipart/form-data") return "multipart";
  if (essence === "text/plain" || isText && !essence.startsWith("multipart/")) return "text";
}

/** Nothing, for a media type that cannot be written, such as XML with a schema of objects. */
function readBody(document: Document, declared: string, reference: Part): Array<Body> {
  const media = reference.object();
  if (!/^[^/\s]+\/[^/\s]/.test(declared) || /[^ -~]/.test(declared)) {
    media.fail("is not a media type");
  }
  const described = describe(document, media, "request");
  const isText = [...described.outline.types].every((type) => type === "string" || type === "null");
  const mediaType = memberOf(declared, isText);
  const format = formatOf(essenceOf(mediaType), isText);
  if (format === undefined) return [];

  const encodings = new Map(
    media.get("encoding").entries().map(([name, reference]) => {
      const encoding = reference.object();
      const type = encoding.get("contentType");
      if (type.exists && /[^ -~]/.test(type.string())) type.refuse("a media type");
      return [name, {
        ...readStyle(encoding, "query"),
        isStyled: format === "form" && ["style", "explode"].some((key) => encoding.get(key).exists),
        contentType: type.exists ? memberOf(type.string().split(",")[0].trim(), true) : undefined,
      }];
    }),
  );
  const fieldOf: Body["fieldOf"] = (name, value) => {
    const encoding = encodings.get(name);
    const { style, explode } = encoding?.isStyled
      ? encoding
      : { style: "form", explode: true } as const;
    const contentType = encoding?.contentType;
    const isJson = !encoding?.isStyled && (isRecord(value) || isJsonType(contentType ?? ""));
    return { name, location: "query", style, explode, isJson, contentType };
  };
  return [Object.assign(described, { mediaType, format, fieldOf })];
}

function readResponse(document: Document, part: Part): DeclaredResponse {
  return {
    content: new Map(
      part.get("content").entries().map((
        [mediaType, media],
      ) => [essenceOf(mediaType), describe(document, media.object(), "response")]),
    ),
    links: part.get("links").entries().map(([, reference]) => {
      const link = reference.object();
      return {
        targetId: link.get("operationId").value,
        targetPointer: link.lookUp(link.get("operationRef").value)?.pointer,
        parameters: new Map(
          link.get("parameters").entries().map(([name, { value }]) => [name, value]),
        ),
      };
    }),
  };
}

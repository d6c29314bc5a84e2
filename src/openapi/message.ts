/** Turns a call into the text of a request, and that into a `curl` line. @module */
import { Misuse } from "../usage.ts";
import { print } from "../value/print.ts";
import { bodyOf, type Call, partOf } from "./calls.ts";
import { type Body, type Operation, PLACEHOLDER } from "./operations.ts";
import { outlineOf, own } from "./part.ts";
import { type Location, serialize, toJson, toText } from "./styles.ts";

interface FormPart {
  readonly name: string;
  readonly text: string;
  readonly contentType: string | undefined;
  readonly isFile: boolean;
}

/** A request without its credentials. */
export interface Message {
  readonly method: string;
  readonly url: URL;
  readonly headers: ReadonlyArray<readonly [name: string, value: string]>;
  readonly body: string | undefined;
  /** Set if the body is multipart. */
  readonly parts?: ReadonlyArray<FormPart>;
}

function partsOf(body: Body, form: object): Array<FormPart> {
  return Object.entries(form).flatMap(([name, value]) => {
    const { contentType, isJson } = body.fieldOf(name, value);
    const declared = body.outline.properties.get(name);
    const outline = declared && outlineOf(declared);
    // In OpenAPI 3.1, a file is also written as a property without a type.
    const isFile = outline?.isFile ||
      outline?.types.size === 0 && contentType !== undefined && !isJson;
    const ofScalar = isFile ? "application/octet-stream" : undefined;
    const typeOf = (item: unknown) =>
      contentType ?? (typeof item === "object" ? "application/json" : ofScalar);
    return (Array.isArray(value) && !isJson ? value : [value])
      .map((item) => ({
        name,
        text: isJson ? toJson(item) : toText(item),
        contentType: typeOf(item),
        isFile,
      }));
  });
}

/** `FormData` would pick a random boundary, and change the line ends in a value. */
function multipart(parts: ReadonlyArray<FormPart>) {
  const texts = parts.map(({ name, text, contentType, isFile }) =>
    `Content-Disposition: form-data; name="${name}"${isFile ? '; filename="file"' : ""}\r\n` +
    `${contentType === undefined ? "" : `Content-Type: ${contentType}\r\n`}\r\n${text}\r\n`
  );
  let boundary = "whittle";
  for (let n = 0; texts.some((text) => text.includes(boundary)); n++) boundary = `whittle${n}`;
  return {
    contentType: `multipart/form-data; boundary=${boundary}`,
    body: `${texts.map((text) => `--${boundary}\r\n${text}`).join("")}--${boundary}--\r\n`,
    parts,
  };
}

function contentOf(body: Body, { body: value, rawBody }: Call) {
  const contentType = body.mediaType;
  if (rawBody !== undefined) return { contentType, body: rawBody };
  if (value === undefined) return undefined;
  if (body.format === "multipart") return multipart(partsOf(body, value!));
  if (body.format !== "form") {
    return { contentType, body: (body.format === "json" ? toJson : toText)(value) };
  }
  const fields = Object.entries(value!).map(([name, member]) =>
    serialize(body.fieldOf(name, member), member)
  );
  return { contentType, body: fields.join("&") };
}

/** `base` has no slash at its end, and every path starts with one, so no value changes the host. */
export function toMessage(base: string, operation: Operation, call: Call): Message {
  const textsAt = (location: Location) =>
    operation.parameters.filter((parameter) => parameter.location === location).flatMap(
      (parameter) => {
        const value = own(call[location], parameter.name);
        // Only a call that was given as an example can have a value that does not fit.
        const isUnfit = location === "path" &&
          (value === undefined || /^\.{0,2}$/.test(serialize(parameter, value)));
        if (isUnfit) {
          throw new Misuse(
            `conforms: ${partOf(parameter)} of ${operation.name} cannot be ${print(value)}`,
          );
        }
        return value === undefined ? [] : [[parameter.name, serialize(parameter, value)] as const];
      },
    );
  const inPath = new Map(textsAt("path"));
  // Some documents tell two operations on one path apart by a fixed query or a fragment.
  const url = new URL(
    base + operation.path.replace(/#.*/, "").replace(PLACEHOLDER, (_, name) => inPath.get(name)!),
  );
  url.search = [url.search.slice(1), ...textsAt("query").map(([, text]) => text)].filter(Boolean)
    .join("&");

  const headers = textsAt("header");
  const cookie = textsAt("cookie").map(([, text]) => text).join("; ");
  if (cookie !== "") headers.push(["cookie", cookie]);
  const body = bodyOf(operation, call);
  const content = body && contentOf(body, call);
  if (content) headers.push(["content-type", content.contentType]);
  return { body: undefined, ...content, method: operation.method, url, headers };
}

/** In single quotes, a POSIX shell gives no character but the quote a meaning. */
const shellQuote = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

const isPrintable = (text: string): boolean => !/[^ -~]/.test(text);

/** A format for `printf` that gives the UTF-8 bytes of the text, the null character included. */
const printfFormat = (text: string): string =>
  encodeURIComponent(text.replace(/\p{Cs}/gu, "\ufffd")).replace(/^-/, "%2D").replace(
    /%(..)/g,
    (_, hex) => {
      const byte = parseInt(hex, 16);
      const character = String.fromCharCode(byte);
      return /[ -$&-,.-[\]-~]/.test(character)
        ? character
        : `\\${byte.toString(8).padStart(3, "0")}`;
    },
  );

/** curl's own quotes keep a value that starts with `@` or `<` from naming a file. */
const formArgument = ({ name, text, contentType, isFile }: FormPart): string =>
  `-F ${
    shellQuote(
      `${name}="${text.replace(/["\\]/g, "\\$&")}"${isFile ? ";filename=file" : ""}${
        contentType === undefined ? "" : `;type=${contentType}`
      }`,
    )
  }`;

/** One line of printable ASCII that sends the message from a POSIX shell. */
export function toCurl({ method, url, headers, body, parts = [] }: Message): string {
  const usesForm = parts.length > 0 &&
    parts.every(({ name, text }) => /^[\w.[\]-]+$/.test(name) && isPrintable(text));
  const usesPipe = body !== undefined && !usesForm && !isPrintable(body);
  return [
    usesPipe && `printf ${shellQuote(printfFormat(body))} |`,
    "curl",
    method === "HEAD" ? "--head" : method !== "GET" && `-X ${method}`,
    /[[\]{}]/.test(url.href) && "--globoff",
    shellQuote(url.href),
    ...headers.filter(([name]) => !usesForm || name !== "content-type")
      // To curl, `name:` removes a header, and `name;` sends an empty one.
      .map(([name, value]) => `-H ${shellQuote(value === "" ? `${name};` : `${name}: ${value}`)}`),
    ...usesForm ? parts.map(formArgument) : [],
    usesPipe
      ? "--data-binary @-"
      : body !== undefined && !usesForm && `--data-raw ${shellQuote(body)}`,
  ].filter(Boolean).join(" ");
}

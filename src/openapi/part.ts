/** A value in an OpenAPI document that knows its place, so that an error can name it. @module */
import { escapeToken, unescapeToken } from "effect/JsonPointer";
import { Misuse } from "../usage.ts";
import { escapeLine } from "../value/escape.ts";
import { print } from "../value/print.ts";

/** Whether the value is an object and not an array. */
export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** An own property of any value. Names such as `constructor` come from documents and responses. */
export const own = (value: unknown, key: string): unknown =>
  typeof value === "object" && value !== null && Object.hasOwn(value, key)
    ? (value as Record<string, unknown>)[key]
    : undefined;

/** The keys in a fragment such as `#/a/b`, or undefined if the text is not one. */
export function keysOf(fragment: string): Array<string> | undefined {
  if (!/^#(\/|$)/.test(fragment)) return undefined;
  try {
    // Effect's parseUriFragment refuses the unescaped braces that real documents have.
    return decodeURIComponent(fragment).split("/").slice(1).map(unescapeToken);
  } catch {
    return undefined;
  }
}

/** One value of the document. A part that is absent has the value undefined. */
export class Part {
  constructor(
    /** The function that the user called. */
    readonly where: string,
    readonly value: unknown,
    readonly pointer = "",
    private readonly root: Part | undefined = undefined,
  ) {}

  get exists(): boolean {
    return this.value !== undefined;
  }

  get(key: string): Part {
    const pointer = `${this.pointer}/${escapeToken(key)}`;
    return new Part(this.where, own(this.value, key), pointer, this.root ?? this);
  }

  /** Throws a usage error. If that happens while a case runs, it ends the check. */
  fail(problem: string): never {
    throw new Misuse(`${this.where}: #${escapeLine(this.pointer)} ${problem}`);
  }

  refuse(expected: string): never {
    const shown = isRecord(this.value) ? "an object" : print(this.value).slice(0, 200);
    this.fail(`must be ${expected}, but ${this.exists ? `got ${shown}` : "is missing"}`);
  }

  /** The part that a reference within the document points to. */
  lookUp(reference: unknown): Part | undefined {
    const keys = typeof reference === "string" ? keysOf(reference) : undefined;
    const target = keys?.reduce((part: Part, key) => part.get(key), this.root ?? this);
    return target?.exists ? target : undefined;
  }

  /** The object that is here, or that a chain of `$ref`s leads to. */
  object(): Part {
    const chain = new Set<Part>([this]);
    const pointers = new Set([this.pointer]);
    for (const part of chain) {
      if (!isRecord(part.value)) part.refuse("an object");
      const reference = part.get("$ref");
      if (!reference.exists) return part;
      const target = this.lookUp(reference.string()) ?? reference.refuse(
        reference.string().startsWith("#")
          ? "a reference to something that exists"
          : "a reference within the document (bundle the files first)",
      );
      if (!pointers.has(target.pointer)) chain.add(target);
      pointers.add(target.pointer);
    }
    this.fail("is a circle of references");
  }

  /** The members of an optional object. */
  entries(): Array<[string, Part]> {
    if (!this.exists) return [];
    if (!isRecord(this.value)) this.refuse("an object");
    return Object.keys(this.value).map((key): [string, Part] => [key, this.get(key)])
      .filter(([, member]) => member.exists);
  }

  /** The items of an optional array. */
  items(): Array<Part> {
    if (!this.exists) return [];
    if (!Array.isArray(this.value)) this.refuse("an array");
    return Array.from(this.value, (_, index) => this.get(String(index)));
  }

  string(): string {
    return typeof this.value === "string" ? this.value : this.refuse("a string");
  }

  boolean(otherwise: boolean): boolean {
    if (!this.exists) return otherwise;
    return typeof this.value === "boolean" ? this.value : this.refuse("true or false");
  }

  oneOf<A extends string>(allowed: ReadonlyArray<A>): A {
    return allowed.find((one) => one === this.value) ??
      this.refuse(`one of ${allowed.map((one) => print(one)).join(", ")}`);
  }
}

/** What a schema says of its top level, through references and combinations of schemas. */
export interface Outline {
  readonly types: ReadonlySet<unknown>;
  readonly properties: ReadonlyMap<string, Part>;
  /** Whether it describes the content of a file, or an array of them. */
  readonly isFile: boolean;
}

/** Reads an outline. It skips what it cannot follow, since the schema's own reader reports that. */
export function outlineOf(schema: Part): Outline {
  const [types, properties] = [new Set<unknown>(), new Map<string, Part>()];
  const [parts, seen] = [[schema], new Set<unknown>()];
  let isFile = false;
  for (const part of parts) {
    const { value } = part;
    if (!isRecord(value) || seen.has(value)) continue;
    seen.add(value);
    for (const type of [value.type ?? []].flat()) types.add(type);
    if (value.items) types.add("array");
    if (isRecord(value.properties)) {
      types.add("object");
      for (const [name, property] of part.get("properties").entries()) {
        properties.set(name, property);
      }
    }
    const item = part.lookUp(own(value.items, "$ref"))?.value ?? value.items;
    isFile ||= [value, item].some((one) =>
      own(one, "format") === "binary" ||
      own(one, "contentMediaType") && !own(one, "contentEncoding")
    );
    parts.push(part.lookUp(value.$ref) ?? part);
    for (const key of ["allOf", "anyOf", "oneOf"]) {
      if (Array.isArray(value[key])) {
        for (const branch of part.get(key).items()) parts.push(branch);
      }
    }
  }
  return { types, properties, isFile };
}

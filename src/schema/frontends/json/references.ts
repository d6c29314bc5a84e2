/** Finds what references point to, in a document and in those handed in with it. @module */
import { UsageError } from "../../../usage.ts";
import { MAX_NESTING } from "../../site.ts";

/** The rules that a schema is read by. Without `$schema` they are "any": those of all drafts. */
export type Dialect = "4" | "6" | "7" | "2019" | "2020" | "any" | "openapi-3.0" | "openapi-3.1";

/** A document, or a part of one that has its own `$id`. References are relative to it. */
export interface Resource {
  readonly address: string;
  readonly dialect: Dialect;
  readonly root: unknown;
  readonly outer: Resource | undefined;
}

/** A schema, and the resource that it lies in. */
export interface Target {
  readonly source: unknown;
  readonly resource: Resource;
}

type Source = Readonly<Record<string, unknown>>;

/** How many values a document may hold, and how deep. A property takes two levels. */
const [MAX_VALUES, MAX_LEVELS] = [1_000_000, 2 * MAX_NESTING];

/** The address of a document that has no `$id`. Nothing is ever fetched. */
const NOWHERE = "whittle:/document";

/** Keywords whose arguments are data, in which `$id` means nothing. */
const DATA = new Set(["const", "enum", "default", "example", "examples"]);

/** Keywords whose arguments have names for keys, so that a key "default" there is no keyword. */
const NAMED = new Set(
  "properties patternProperties definitions $defs dependencies dependentSchemas schemas".split(" "),
);

/** Keywords whose arguments are schemas, or lists of them. */
const APPLYING =
  /^(?:(?:all|any|one)Of|not|if|then|else|contains|propertyNames|items|\w+Items|\w+Properties)$/;

const isObject = (value: unknown): value is Source => typeof value === "object" && value !== null;

/** Whether the keywords beside a `$ref` are ignored. */
export const ignoresSiblings = (dialect: Dialect): boolean =>
  ["4", "6", "7", "openapi-3.0"].includes(dialect);

function dialectOf({ $schema }: Source, outer: Dialect): Dialect {
  const match = /json-schema\.org\/draft(?:-0([467])|\/(2019|2020))/.exec(String($schema));
  return (match?.[1] ?? match?.[2] ?? outer) as Dialect;
}

/** The address that `reference` names, without its fragment, and the fragment. */
function locate(reference: string, base: string): readonly [string, string] | undefined {
  const [, path, fragment = ""] = /^([^#]*)(?:#(.*))?$/s.exec(reference)!;
  let address: string | undefined;
  try {
    address = path === "" ? base : new URL(path, base).href;
    return [address, decodeURIComponent(fragment)];
  } catch {
    // Either the address is malformed, or the fragment has a "%" that its author did not escape.
    return address === undefined ? undefined : [address, fragment];
  }
}

function idOf(source: Source, dialect: Dialect): string | undefined {
  if (dialect === "openapi-3.0") return undefined;
  const id = source.$id ?? (dialect === "4" || dialect === "any" ? source.id : undefined);
  return typeof id === "string" ? id : undefined;
}

/** The name of a schema's `$dynamicAnchor`. A `$recursiveAnchor` has the name "". */
export const dynamicAnchorOf = (source: Source): unknown =>
  source.$recursiveAnchor === true ? "" : source.$dynamicAnchor;

/** Refuses a document that is too large or too deep to read, or that holds itself. */
export function expectBounded(where: string, document: unknown): void {
  const queue = [{ value: document, level: 0 }];
  for (const { value, level } of queue) {
    if (!isObject(value)) continue;
    for (const part of Object.values(value)) {
      const problem = level > MAX_LEVELS
        ? `nests more than ${MAX_LEVELS} deep, or holds itself`
        : queue.push({ value: part, level: level + 1 }) > MAX_VALUES &&
          `holds more than ${MAX_VALUES} values`;
      if (problem) throw new UsageError(`${where}: the document ${problem}`);
    }
  }
}

/** The identifiers of a document. They are searched for only if a reference needs them. */
export class References {
  readonly root: Resource;
  private readonly documents: ReadonlyArray<readonly [address: string, Resource]>;
  private readonly resources = new Map<unknown, Resource>();
  private index: Map<string, Target> | undefined;
  private readonly dynamicAnchors = new Map<Resource, Map<string, Target>>();

  constructor(document: unknown, dialect: Dialect, others: Source = {}) {
    const open = (address: string, root: unknown, outer: Dialect) => {
      const dialect = isObject(root) ? dialectOf(root, outer) : outer;
      return [address, this.enter(root, { address, dialect, root, outer: undefined })] as const;
    };
    const main = open(NOWHERE, document, dialect);
    this.root = main[1];
    const named = Object.entries(others).map(([name, root]) =>
      open(locate(name, this.root.address)?.[0] ?? name, root, this.root.dialect)
    );
    this.documents = [main, ...named];
  }

  /** The resource of `source`, which lies in `outer`: a new one if it has an address of its own. */
  enter(source: unknown, outer: Resource): Resource {
    if (!isObject(source) || (source.$id ?? source.id) === undefined) return outer;
    if (this.resources.has(source)) return this.resources.get(source)!;
    const dialect = dialectOf(source, outer.dialect);
    const isIgnored = "$ref" in source && ignoresSiblings(dialect) && source !== outer.root;
    const id = isIgnored ? undefined : idOf(source, dialect);
    const address = id === undefined ? undefined : locate(id, outer.address)?.[0];
    if (address === undefined || address === outer.address) return outer;
    const resource = { address, dialect, root: source, outer };
    this.resources.set(source, resource);
    return resource;
  }

  /** What a reference in `from` points to, or undefined if that is in none of the documents. */
  resolve(reference: string, from: Resource): Target | undefined {
    // Many documents give a part an `id`, and still mean the whole by "#/definitions/...".
    for (let at: Resource | undefined = from; at !== undefined; at = at.outer) {
      const [address, fragment = ""] = locate(reference, at.address) ?? [];
      const isAnchor = fragment !== "" && !fragment.startsWith("/");
      const start = address === at.address && !isAnchor
        ? { source: at.root, resource: at }
        : this.identified().get(`${address}#${isAnchor ? fragment : ""}`);
      const target = isAnchor ? start : start && this.follow(fragment, start);
      if (target !== undefined) return target;
    }
  }

  /** What lies at a JSON pointer from `start`. */
  follow(pointer: string, { source, resource }: Target): Target | undefined {
    for (const step of pointer.split("/").slice(1)) {
      const key = step.replaceAll("~1", "/").replaceAll("~0", "~");
      if (!isObject(source) || !Object.hasOwn(source, key)) return undefined;
      source = source[key];
      resource = this.enter(source, resource);
    }
    return { source, resource };
  }

  /** The `$dynamicAnchor`s of a resource, by name. */
  dynamicAnchorsOf(resource: Resource): ReadonlyMap<string, Target> {
    this.identified();
    return this.dynamicAnchors.get(resource) ?? new Map();
  }

  /** Every schema that has an address or an anchor. */
  private identified(): ReadonlyMap<string, Target> {
    if (this.index !== undefined) return this.index;
    this.index = new Map();
    const seen = new Set<unknown>();
    const queue = this.documents.map(([address, resource]) => {
      this.index!.set(`${address}#`, { source: resource.root, resource });
      return { source: resource.root, outer: resource, isNamed: false };
    });
    // What lies under an unknown keyword may be no schema, so its identifiers count only if free.
    const doubtful: typeof queue = [];
    for (const list of [queue, doubtful]) {
      for (const { source, outer, isNamed } of list) {
        if (!isObject(source) || seen.size === seen.add(source).size) continue;
        const resource = this.enter(source, outer);
        if (!isNamed) this.register(source, resource);
        for (const [key, part] of Object.entries(source)) {
          if (!isObject(part) || (!isNamed && DATA.has(key))) continue;
          const isKnown = isNamed || Array.isArray(source) || NAMED.has(key) || APPLYING.test(key);
          const next = { source: part, outer: resource, isNamed: !isNamed && NAMED.has(key) };
          (isKnown ? list : doubtful).push(next);
        }
      }
    }
    return this.index;
  }

  private register(source: Source, resource: Resource): void {
    const [target, isRoot] = [{ source, resource }, source === resource.root];
    const inId = locate(idOf(source, resource.dialect) ?? "", resource.address)?.[1] || undefined;
    for (const name of [isRoot && "", inId, source.$anchor, source.$dynamicAnchor]) {
      const key = typeof name === "string" && `${resource.address}#${name}`;
      if (key && !this.index!.has(key)) this.index!.set(key, target);
    }
    const dynamic = isRoot ? dynamicAnchorOf(source) : source.$dynamicAnchor;
    if (typeof dynamic !== "string") return;
    const anchors = this.dynamicAnchors.get(resource) ?? new Map();
    this.dynamicAnchors.set(resource, anchors.set(dynamic, target));
  }
}

/** Whether a reference is to the whole metaschema of some draft. */
export const isMetaschema = (reference: string): boolean =>
  /^https?:\/\/json-schema\.org\/(?:draft[-/][\d-]+\/)?schema#?$/.test(reference);

/** A stand-in for the metaschema that accepts every schema. Values are validated with it. */
export const ANY_SCHEMA: object = { type: ["object", "boolean"] };

const OTHER_KEYWORDS = String.raw`\$.*|id|examples|definitions|deprecated|(?:read|write)Only|` +
  "(?:all|any|one)Of|not|if|then|else|format|pattern|multipleOf|contains|propertyNames|" +
  "(?:additional|content|dependen|exclusive|max|min|pattern|prefix|unevaluated|unique).+";

/** A stand-in that accepts only schemas that are valid in every draft. Values are built from it. */
export const SIMPLE_SCHEMA: object = {
  type: "object",
  properties: {
    type: { enum: ["string", "number", "integer", "boolean", "array", "object", "null"] },
    title: { type: "string" },
    description: { type: "string" },
    enum: { type: "array", minItems: 1, uniqueItems: true, items: { type: "string" } },
    required: { $ref: "#/properties/enum" },
    items: { $ref: "#" },
    properties: { type: "object", additionalProperties: { $ref: "#" } },
  },
  patternProperties: { [`^(?:${OTHER_KEYWORDS})$`]: false },
};

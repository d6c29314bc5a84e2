/** Measures a document, and finds what its `$ref`s point to. @module */
import { UsageError } from "../../../usage.ts";
import { MAX_NESTING } from "../../site.ts";

/** How many values a document may hold, and how deep. A property takes two levels. */
const [MAX_VALUES, MAX_LEVELS] = [1_000_000, 2 * MAX_NESTING];

/** The address of a document that has no `$id`. Nothing is ever fetched. */
const NOWHERE = "whittle:/document";

/** The address that `reference` names, without its fragment, and the fragment. */
function locate(reference: string, base: string): readonly [string, string] | undefined {
  const [, path, fragment = ""] = /^([^#]*)(?:#(.*))?$/s.exec(reference)!;
  try {
    return [path === "" ? base : new URL(path, base).href, decodeURIComponent(fragment)];
  } catch {
    return undefined;
  }
}

/** The identifiers of one document. */
export class References {
  private readonly bases = new Map<unknown, string>();
  private readonly targets = new Map<string, unknown>();

  constructor(document: unknown) {
    this.targets.set(`${NOWHERE}#`, document);
    const queue = [{ value: document, base: NOWHERE, level: 0 }];
    for (const { value, base: outer, level } of queue) {
      if (typeof value !== "object" || value === null) continue;
      if (level > MAX_LEVELS) this.refuse(`nests more than ${MAX_LEVELS} deep, or holds itself`);
      const base = this.register(value, outer);
      for (const part of Object.values(value)) {
        if (queue.push({ value: part, base, level: level + 1 }) <= MAX_VALUES) continue;
        this.refuse(`holds more than ${MAX_VALUES} values`);
      }
    }
  }

  /** What the `$ref` of the schema `from` points to; undefined if that is not in the document. */
  resolve(reference: string, from: object): unknown {
    const [address, fragment = ""] = locate(reference, this.bases.get(from)!) ?? [];
    if (!fragment.startsWith("/")) return this.targets.get(`${address}#${fragment}`);
    return fragment.split("/").slice(1).reduce((value: unknown, step) => {
      const key = step.replaceAll("~1", "/").replaceAll("~0", "~");
      const has = typeof value === "object" && value !== null && Object.hasOwn(value, key);
      return has ? (value as Record<string, unknown>)[key] : undefined;
    }, this.targets.get(`${address}#`));
  }

  private register(schema: { $id?: unknown; $anchor?: unknown }, outer: string): string {
    const id = typeof schema.$id === "string" ? locate(schema.$id, outer) : undefined;
    const base = id?.[0] ?? outer;
    for (const fragment of [id?.[1], schema.$anchor]) {
      if (typeof fragment !== "string" || this.targets.has(`${base}#${fragment}`)) continue;
      this.targets.set(`${base}#${fragment}`, schema);
    }
    this.bases.set(schema, base);
    return base;
  }

  private refuse(problem: string): never {
    throw new UsageError(`fromJsonSchema: the document ${problem}`);
  }
}

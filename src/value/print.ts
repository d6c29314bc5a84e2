/** Any value, as JavaScript. @module */
import { effectRecipeOf } from "./effect_recipe.ts";
import { comment, escapeLine, escapeMessage } from "./escape.ts";
import { hiddenContentOf } from "./hidden_content.ts";
import { arrayLiteral, cutMark, objectLiteral } from "./layout.ts";
import { printKey, printPrimitive } from "./print_primitive.ts";
import {
  Accessor,
  classNameOf,
  isIndex,
  isObject,
  nameOf,
  peek,
  printAs,
  propertiesOf,
  type Property,
  valueIn,
} from "./properties.ts";
import { type Recipe, recipeOf } from "./recipe.ts";

/** A comment to print after one part of a value. */
export interface Remark {
  /** Array indexes and object keys. The empty path is the whole value. */
  readonly path: ReadonlyArray<PropertyKey>;
  readonly text: string;
}

/** Options of `print`. */
interface PrintOptions {
  readonly remarks?: ReadonlyArray<Remark>;
}

/** The method by which a value tells fast-check how to print it. */
const FAST_CHECK_TEXT = Symbol.for("fast-check/toStringMethod");

/** The printer recurses, so this limit also guards the stack. */
const MAX_DEPTH = 500;
/** Printing a deep part stops after this many characters, and the whole value after twice as many. */
const MAX_CHARACTERS = 8_000;
/** The longest comment on an instance's hidden content. */
const MAX_CONTENT = 1_000;
/** Repeated items are folded, so they cost time without adding characters. This limits the time. */
const MAX_STEPS = 3_000_000;
const STEPS_PER_OBJECT = 20;
/** Arrays longer than this print their runs as a spread and their holes as a length. */
const LONG_ARRAY = 100;
const MIN_RUN = 10;
/** Listing an array's keys is slow, so longer arrays are not searched for named properties. */
const MAX_LISTED_LENGTH = 100_000;

/**
 * The value as JavaScript that builds it again, wherever that is possible. It never throws and
 * runs no getter. What is too large or too deep is cut, and a comment says so.
 */
export function print(value: unknown, options: PrintOptions = {}): string {
  return new Printer().print(value, arrange(options.remarks ?? []));
}

/** The remarks on a value and on its parts. */
interface Remarks {
  comments: string;
  readonly parts: Map<string | symbol, Remarks>;
}

function arrange(remarks: ReadonlyArray<Remark>): Remarks {
  const root: Remarks = { comments: "", parts: new Map() };
  for (const { path, text } of remarks) {
    let place = root;
    for (const step of path) {
      const key = typeof step === "number" ? String(step) : step;
      if (!place.parts.has(key)) place.parts.set(key, { comments: "", parts: new Map() });
      place = place.parts.get(key)!;
    }
    place.comments += ` ${comment(text)}`;
  }
  return root;
}

/** Neighbouring array items that print alike. */
interface Run {
  readonly text: string;
  readonly item: unknown;
  readonly remarks: Remarks | undefined;
  count: number;
  /** They are all the very same value. */
  identical: boolean;
}

class Printer {
  private readonly ancestors = new Set<object>();
  private characters = 0;
  private steps = 0;
  private cuts = 0;

  print(value: unknown, remarks?: Remarks): string {
    const before = this.characters;
    const text = (isObject(value) ? this.nested(value, remarks) : printPrimitive(value)) +
      (remarks?.comments ?? "");
    this.characters = Math.max(this.characters, before + text.length + ", ".length);
    this.steps += typeof value === "string" ? value.length >> 3 : 0;
    return text;
  }

  private get depth(): number {
    return this.ancestors.size;
  }

  /** Outer levels have more room, so that a huge part does not hide the fields that follow it. */
  private get isFull(): boolean {
    const share = 1 + 1 / this.depth;
    return this.characters > MAX_CHARACTERS * share || this.steps > MAX_STEPS * share;
  }

  private cut(count: number, thing: "item" | "field"): string {
    this.cuts++;
    return cutMark(count, thing);
  }

  private nested(object: object, remarks?: Remarks): string {
    if (this.ancestors.has(object)) return "[Circular]";
    if (this.depth >= MAX_DEPTH) return `[Cut: more than ${MAX_DEPTH} levels deep]`;
    this.steps += STEPS_PER_OBJECT;
    this.ancestors.add(object);
    try {
      return this.selfPrinted(object) ?? this.object(object, remarks);
    } catch {
      return "[Unreadable]";
    } finally {
      this.ancestors.delete(object);
    }
  }

  private selfPrinted(object: object): string | undefined {
    const method = peek(object, printAs) ?? peek(object, FAST_CHECK_TEXT);
    if (typeof method !== "function") return undefined;
    return escapeMessage(method.call(object, (part: unknown) => this.print(part)));
  }

  private object(object: object, remarks?: Remarks): string {
    if (object instanceof Accessor) return object.get ? "[Getter]" : "[Setter]";
    if (typeof object === "function") return `[Function ${shown(nameOf(object) || "anonymous")}]`;
    if (Array.isArray(object)) return this.array(object, remarks);
    const recipe = effectRecipeOf(object) ?? recipeOf(object);
    if (recipe) return this.call(recipe, remarks);

    const properties = propertiesOf(object);
    const fields = this.fields(properties, remarks);
    if (Object.getPrototypeOf(object) === null) {
      return objectLiteral(["__proto__: null", ...fields], this.depth);
    }
    const name = classNameOf(object);
    if (name === "Object") return objectLiteral(fields, this.depth);
    const instance = this.assign(`Object.create(${shown(name)}.prototype)`, fields);
    const content = hiddenContentOf(object, properties.length > 0, (part) => this.print(part));
    if (!content || content === objectLiteral(fields, this.depth + 1)) return instance;
    return `${instance} ${comment(clipped(content.replace(/\n */g, " "), MAX_CONTENT))}`;
  }

  private call({ callee, args, takesProperties, extras = [] }: Recipe, remarks?: Remarks): string {
    const inner = takesProperties && remarks ? { ...remarks, comments: "" } : undefined;
    const printed = args.map((arg) => this.print(arg, inner)).join(", ");
    const call = specialSyntax(callee, args, printed) ?? `${shown(callee)}(${printed})`;
    return this.assign(call, this.fields(extras, remarks));
  }

  private assign(target: string, fields: ReadonlyArray<string>): string {
    if (fields.length === 0) return target;
    return `Object.assign(${target}, ${objectLiteral(fields, this.depth)})`;
  }

  private fields(properties: ReadonlyArray<Property>, remarks?: Remarks): Array<string> {
    const fields: Array<string> = [];
    for (const [key, value] of properties) {
      if (this.isFull) return [...fields, this.cut(properties.length - fields.length, "field")];
      const label = `${printKey(key)}: `;
      this.characters += label.length;
      fields.push(label + this.print(value, remarks?.parts.get(key)));
    }
    this.steps += properties.length;
    return fields;
  }

  private array(array: ReadonlyArray<unknown>, remarks?: Remarks): string {
    const items = this.items(array, remarks);
    if (!items) {
      return this.assign(`Array(${array.length})`, this.fields(propertiesOf(array), remarks));
    }
    const name = classNameOf(array);
    const literal = name === "Array" ? items : `${shown(name)}.from(${items})`;
    if (array.length > MAX_LISTED_LENGTH) return literal;
    this.steps += array.length;
    const named = propertiesOf(array).filter(([key]) => !isIndex(key));
    return this.assign(literal, this.fields(named, remarks));
  }

  /** The array's literal; `undefined` if it is long and has holes, which a spread would fill. */
  private items(array: ReadonlyArray<unknown>, remarks?: Remarks): string | undefined {
    const isLong = array.length > LONG_ARRAY;
    const runs: Array<Run> = [];
    // Different items may look the same once cut, and would be folded into a run, so a long array
    // ends at the first item that is cut.
    const cuts = this.cuts;
    const hasRoom = () => !this.isFull && !(isLong && this.cuts > cuts);
    let index = 0;
    for (; index < array.length && hasRoom(); index++, this.steps++) {
      const descriptor = Object.getOwnPropertyDescriptor(array, index);
      if (!descriptor && isLong) return undefined;
      const item = descriptor && valueIn(descriptor);
      const own = remarks?.parts.size ? remarks.parts.get(String(index)) : undefined;
      const run = isLong ? runs.at(-1) : undefined;
      const identical = run !== undefined && Object.is(run.item, item);
      const before = this.characters;
      const text = identical && own === run.remarks
        ? run.text
        : descriptor && this.print(item, own);
      if (run && run.text === text) {
        run.count++;
        run.identical &&= identical;
        // Until it is long enough for a spread, a run is printed item by item.
        this.characters = before + (run.count < MIN_RUN ? text.length + ", ".length : 0);
      } else {
        runs.push({ text: text ?? "", item, remarks: own, count: 1, identical: true });
      }
    }
    const cut = index < array.length ? [this.cut(array.length - index, "item")] : [];
    return arrayLiteral([...runs.flatMap(printRun), ...cut], this.depth);
  }
}

function printRun({ text, count, identical }: Run): Array<string> {
  if (count < MIN_RUN) return Array(count).fill(text);
  if (identical) return [`...Array(${count}).fill(${text})`];
  return [`...Array.from({ length: ${count} }, () => (${text}))`];
}

/** Two recipes read better as something other than a call. */
function specialSyntax(callee: string, args: Recipe["args"], printed: string): string | undefined {
  if (callee === "new ArrayBuffer") return `${printed}.buffer`;
  const literal = callee === "new RegExp" && `/${args[0]}/${args[1]}`;
  return literal === false || literal !== shown(literal) ? undefined : literal;
}

function shown(name: string): string {
  return escapeLine(clipped(name));
}

function clipped(text: string, length = 200): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

/** The places in a case where a text or a number can be read and written. @module */
import { type Change, replace } from "../../tree/edits.ts";
import { isList, layOut, type Spot } from "../../tree/layout.ts";
import { isMovable } from "../../tree/mutations.ts";
import { leafAt, scalarOf, type Tree } from "../../tree/tree.ts";

/** A value of the case. `write` gives nothing if its generator cannot give the new value. */
export interface Field<A> {
  readonly spot: Spot;
  readonly value: A;
  readonly write: (value: A) => Change | undefined;
}

/** A string, or a list of bytes or character codes, which is read as the text that it spells. */
export interface TextField extends Field<string> {
  readonly isBytes: boolean;
}

/** A number, a bigint, or the time of a date. */
export interface NumberField extends Field<number | bigint> {
  readonly isDate: boolean;
}

/** How many of a case's numbers are also looked at as text. */
const MAX_PRINTED = 16;

/** A case, sorted into the parts that mutations work on. */
export class Fields {
  /** The nodes that are not inside a string or a number. */
  readonly spots: Array<Spot> = [];
  readonly texts: Array<TextField> = [];
  readonly numbers: Array<NumberField> = [];
  /** The lists that are not strings. */
  readonly lists: Array<Spot> = [];
  /** The choices, and the leaves that stand for no text or number, such as an index. */
  readonly others: Array<Spot> = [];

  /** Only the subtree at the position `top` is sorted. */
  constructor(tree: Tree, top = 0) {
    const spots = layOut(tree);
    for (let at = top; at < spots[top]?.end;) {
      const spot = spots[at];
      this.spots.push(spot);
      at = this.add(spot) ? spot.end : at + 1;
    }
  }

  /** The texts, and the numbers and dates as code would print them. */
  get printed(): Array<TextField> {
    return this.numbers.length === 0 ? this.texts : this.texts.concat(
      this.numbers.slice(0, MAX_PRINTED).map(({ spot, value, isDate, write }) => ({
        spot,
        value: isDate && new Date(Number(value)).toJSON() || String(value),
        isBytes: false,
        write(text) {
          const number = isDate ? Date.parse(text) : parseFloat(text);
          return number === number ? write(number) : undefined;
        },
      })),
    );
  }

  /** Says whether the nodes below `spot` are only the parts of one value. */
  private add(spot: Spot): boolean {
    const scalar = scalarOf(spot.tree);
    if (scalar === undefined) {
      if (isList(spot)) {
        this.lists.push(spot);
        this.addSpelled(spot);
      } else if (isMovable(spot)) this.others.push(spot);
      return false;
    }
    const { value, treeOf } = scalar;
    const write = (value: unknown): Change | undefined => {
      const tree = treeOf(value);
      return tree && replace(spot, tree);
    };
    if (typeof value === "string") {
      this.texts.push({ spot, value, isBytes: false, write: (text) => write(fit(text, spot)) });
      // A string with a format refuses most edits of its text, so its parts are mutated too.
      return isList(spot) || spot.size === 1;
    }
    const isDate = typeof value === "object";
    this.numbers.push({
      spot,
      value: isDate ? value.getTime() : value,
      isDate,
      write(number) {
        if (typeof value !== "bigint") return write(isDate ? new Date(+`${number}`) : +`${number}`);
        return Number.isFinite(Number(number))
          ? write(typeof number === "bigint" ? number : BigInt(Math.round(number)))
          : undefined;
      },
    });
    return true;
  }

  /** Adds a list as a text, if each of its items is a code or a character. */
  private addSpelled(list: Spot): void {
    const { children } = list.tree;
    const first = children[0] && scalarOf(children[0]);
    const range = children[0]?.range;
    if (first === undefined || range === undefined || children[0].kind !== "leaf") return;
    const isBytes = typeof first.value === "number" && range.min >= 0 && range.max >= 127 &&
      range.max <= 0xffff;
    if (!isBytes && typeof first.value !== "string") return;
    const pieces = children.map((child) => scalarOf(child)?.value);
    const value = pieces.map((piece) => isBytes ? String.fromCharCode(Number(piece)) : piece).join(
      "",
    );
    const write = (text: string): Change | undefined => {
      const items = Array.from(
        fit(text, list),
        (char) =>
          isBytes ? leafAt(range, char.charCodeAt(0) % (range.max + 1)) : first.treeOf(char),
      );
      if (!items.every((item) => item !== undefined)) return undefined;
      return replace(list, { sample: items.length, children: items });
    };
    this.texts.push({ spot: list, value, isBytes, write });
  }
}

/** Cuts or pads a text to the lengths that its list allows. */
function fit(text: string, spot: Spot): string {
  if (!isList(spot)) return text;
  const { min, max } = spot.range;
  if (text.length <= max) return text.padEnd(min, "a");
  return text.slice(0, max).replace(/[\ud800-\udbff]$/, "a");
}

/** Replay tokens: a seed and a sample tree as one word. docs/replay.md gives the format. @module */
import { quote } from "../value/escape.ts";
import type { Key, Tree } from "./tree.ts";

/** What a token holds. Of the tree: its shape, samples and keys. */
export interface Replay {
  readonly seed: number;
  readonly tree: Tree;
}

/** Why a text is not a token that can be replayed: a sentence that starts "the token". */
export interface Unreadable {
  readonly problem: string;
}

/** The most characters in a token, and the most nodes in its tree. */
export const MAX_TOKEN_SIZE = 4_000_000;

const VERSION = 1;
const CHECKSUM_LENGTH = 6;

/** A number is written lowest digit first. Its last digit comes from the first half. */
const DIGITS = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
const BASE = 31;

/** A node's header is the sum of a sign, these two flags, and `RUN` for each run of its children. */
const [NO_SAMPLE, PLUS, MINUS] = [0, 1, 2];
const [KEYED, REPEATED, RUN] = [3, 6, 12];

/** How a key starts. An index is written as its sum with `INDEX`. */
const [TEXT, NUMBER, INDEX] = [0, 1, 2];

/** Six characters from FNV-1a. Stored files are named by it, so it can never change. */
export function checksum(text: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return ((hash >>> 0) % 36 ** CHECKSUM_LENGTH).toString(36).padStart(CHECKSUM_LENGTH, "0");
}

const ownerOf = (name: string): number => 1 + parseInt(checksum(name), 36) % (BASE ** 5 - 1);

/** The token of a case. With the `name` of its test, {@link isForAnotherTest} can tell it apart. */
export function encodeToken(
  { seed, tree, name }: Replay & { readonly name?: string | undefined },
): string {
  const owner = name === undefined ? 0 : ownerOf(name);
  let text = `w${VERSION}_${digits(2 * owner + (seed < 0 ? 1 : 0))}${digits(Math.abs(seed))}`;
  const stack = [{ tree, count: 1 }];
  for (let run = stack.pop(); run !== undefined; run = stack.pop()) {
    const { tree: { sample, key, children }, count } = run;
    const runs = runsOf(children);
    const sign = sample === undefined ? NO_SAMPLE : sample < 0 ? MINUS : PLUS;
    const flags = (key === undefined ? 0 : KEYED) + (count === 1 ? 0 : REPEATED);
    text += digits(sign + flags + RUN * runs.length);
    if (count > 1) text += digits(count - 2);
    if (key !== undefined) text += keyDigits(key);
    if (sample !== undefined) text += digits(Math.abs(sample));
    while (runs.length > 0) stack.push(runs.pop()!);
  }
  return text + checksum(text);
}

function digits(natural: number): string {
  let text = "";
  for (; natural >= BASE; natural = (natural - natural % BASE) / BASE) {
    text += DIGITS[BASE + natural % BASE];
  }
  return text + DIGITS[natural];
}

function keyDigits(key: Key): string {
  if (typeof key === "number" && key === key >>> 0) return digits(INDEX + key);
  const units = String(key).split("").map((unit) => digits(unit.charCodeAt(0)));
  return digits(typeof key === "number" ? NUMBER : TEXT) + digits(units.length) + units.join("");
}

function runsOf(siblings: ReadonlyArray<Tree>): Array<{ tree: Tree; count: number }> {
  const runs: Array<{ tree: Tree; count: number }> = [];
  for (const tree of siblings) {
    const last = runs.at(-1);
    if (last !== undefined && areEqual(last.tree, tree)) last.count++;
    else runs.push({ tree, count: 1 });
  }
  return runs;
}

function areEqual(first: Tree, second: Tree): boolean {
  const pairs = [first, second];
  while (pairs.length > 0) {
    const [a, b] = [pairs.pop()!, pairs.pop()!];
    if (a === b) continue;
    if (a.sample !== b.sample || a.key !== b.key) return false;
    if (a.children.length !== b.children.length) return false;
    a.children.forEach((child, i) => pairs.push(child, b.children[i]));
  }
  return true;
}

/** Drops what pasting adds: spaces, line breaks, invisible marks and quotes. */
export const tidyToken = (text: string): string => text.replace(/[\s\p{Cf}"'`‘’“”]+/gu, "");

/** Reads a token, as it was printed or as it was pasted. It never throws. */
export function decodeToken(text: string): Replay | Unreadable {
  return attempt(() => {
    const reader = new Reader(bodyOf(text));
    return { seed: reader.heading().seed, tree: reader.tree() };
  });
}

/** Whether `text` is a readable token that was made by a test with another name. */
export function isForAnotherTest(text: string, name: string): boolean {
  const heading = attempt(() => new Reader(bodyOf(text)).heading());
  return "owner" in heading && heading.owner !== 0 && heading.owner !== ownerOf(name);
}

class Refusal extends Error {}

function attempt<A>(read: () => A): A | Unreadable {
  try {
    return read();
  } catch (error) {
    if (error instanceof Refusal) return { problem: `the token ${error.message}` };
    throw error;
  }
}

/** What lies between the version and the checksum, once both are found right. */
function bodyOf(pasted: string): string {
  if (pasted.length > MAX_TOKEN_SIZE) {
    throw new Refusal(`is too long: it has over ${MAX_TOKEN_SIZE} characters`);
  }
  const text = tidyToken(pasted);
  if (text === "") throw new Refusal("is empty");
  const shown = quote(text.length > 40 ? `${text.slice(0, 40)}…` : text);
  const [prefix, version] = /^w([1-9]\d{0,8})_/.exec(text) ?? [];
  if (prefix === undefined) throw new Refusal(`${shown} does not start with "w${VERSION}_"`);
  if (Number(version) > VERSION) {
    throw new Refusal(`${shown} is of version ${version}, which needs a newer @whittle/check`);
  }
  const [stray] = /[^0-9a-zA-Z]/u.exec(text.slice(prefix.length)) ?? [];
  if (stray !== undefined) throw new Refusal(`${shown} has a stray ${quote(stray)}`);
  if (checksum(text.slice(0, -CHECKSUM_LENGTH)) !== text.slice(-CHECKSUM_LENGTH)) {
    throw new Refusal(`${shown} was cut short or edited: its checksum is wrong`);
  }
  return text.slice(prefix.length, -CHECKSUM_LENGTH);
}

/** A node whose children are being read. */
interface Open {
  readonly tree: Tree & { readonly children: Array<Tree> };
  /** How many times it stands in its parent, and in the whole tree. */
  readonly count: number;
  readonly copies: number;
  runsLeft: number;
}

/** Trusts no count: anyone can work out a checksum. Equal siblings share one object. */
class Reader {
  private position = 0;
  private nodes = 0;

  constructor(private readonly body: string) {}

  heading(): { readonly owner: number; readonly seed: number } {
    const word = this.natural();
    return { owner: Math.floor(word / 2), seed: this.signed(word % 2 === 1) };
  }

  tree(): Tree {
    const root = this.node(1);
    if (root.count > 1) throw new Refusal("is malformed: it has several roots");
    const path = [root];
    for (let open = path.at(-1); open !== undefined; open = path.at(-1)) {
      if (open.runsLeft-- === 0) path.pop();
      else {
        const child = this.node(open.copies);
        for (let i = 0; i < child.count; i++) open.tree.children.push(child.tree);
        path.push(child);
      }
    }
    if (this.position < this.body.length) throw new Refusal("is malformed: it runs past its tree");
    return root.tree;
  }

  private node(parents: number): Open {
    const header = this.natural();
    const count = header % RUN >= REPEATED ? this.natural() + 2 : 1;
    const copies = parents * count;
    if ((this.nodes += copies) > MAX_TOKEN_SIZE) {
      throw new Refusal(`is too large: its tree has over ${MAX_TOKEN_SIZE} nodes`);
    }
    const key = header % REPEATED >= KEYED ? this.key() : undefined;
    const sign = header % KEYED;
    const sample = sign === NO_SAMPLE ? undefined : this.signed(sign === MINUS);
    const runsLeft = Math.floor(header / RUN);
    return { tree: { sample, children: [], key }, count, copies, runsLeft };
  }

  private key(): Key {
    const kind = this.natural();
    if (kind >= INDEX) return kind - INDEX;
    let text = "";
    for (let left = this.natural(); left > 0; left--) text += String.fromCharCode(this.natural());
    return kind === NUMBER ? Number(text) : text;
  }

  private signed(isNegative: boolean): number {
    return isNegative ? 0 - this.natural() : this.natural();
  }

  private natural(): number {
    for (let value = 0, weight = 1;; weight *= BASE) {
      if (this.position === this.body.length) throw new Refusal("is malformed: it ends too soon");
      const digit = DIGITS.indexOf(this.body[this.position++]);
      value += digit % BASE * weight;
      if (!Number.isSafeInteger(value)) throw new Refusal("is malformed: a number is too large");
      if (digit < BASE) return value;
    }
  }
}

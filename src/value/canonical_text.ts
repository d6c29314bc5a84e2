/** The text of an object graph, which is the same for equal structures. @module */

/** An object, as a label and parts. A part is a finished text or another object. */
export interface Vertex {
  readonly label: string;
  readonly parts: Array<Vertex | string>;
  readonly unordered: boolean;
  text: string;
}

/** A longer text is replaced by its digest. Otherwise shared parts would double it at each level. */
const MAX_TEXT = 512;
/** Bounds the work on a value with cycles, in visits to an object. */
const MAX_VISITS = 500_000;

/** The vertex's text, given the texts that its parts have now. */
export function textOf({ label, parts, unordered }: Vertex): string {
  const texts = parts.map((part) => typeof part === "string" ? part : part.text);
  const text = `${label}(${(unordered ? texts.sort() : texts).join()})`;
  return text.length > MAX_TEXT ? digest(text) : text;
}

/**
 * The text of a vertex that leads to a cycle, given all that do. This is colour refinement: each
 * round tells vertices apart by what lies one step further, until one finds no new difference.
 * Unlike a walk that marks where it has been, it does not depend on the order of a Set.
 */
export function textOfCyclic(root: Vertex, vertices: ReadonlyArray<Vertex>): string {
  let colours = new Set<string>();
  let isSettled = false;
  for (let visits = 0; !isSettled && visits < MAX_VISITS; visits += vertices.length) {
    const texts = vertices.map((vertex) => digest(textOf(vertex)));
    vertices.forEach((vertex, index) => vertex.text = texts[index]);
    const known = colours.size;
    colours = new Set(texts);
    isSettled = colours.size === known;
  }
  return digest(`${root.text}${[...colours].sort().join()}${isSettled ? "" : vertices.length}`);
}

/** A 128-bit hash, as four 32-bit words that each mix in the next. It is not cryptographic. */
function digest(text: string): string {
  let a = 0x243f6a88, b = 0x13198a2e, c = 0x299f31d0, d = text.length;
  // Four more rounds spread the last characters over every word.
  for (let index = 0; index < text.length + 4; index++) {
    const code = index < text.length ? text.charCodeAt(index) : 0;
    a = scramble((a ^ code) + d);
    b = scramble((b + code) ^ a);
    c = scramble(c + b);
    d = scramble(d ^ c);
  }
  return `#${[a, b, c, d].map((word) => (word >>> 0).toString(36)).join(".")}`;
}

function scramble(word: number): number {
  const product = Math.imul(word ^ (word >>> 16), 0x9e3779b1);
  return product ^ (product >>> 15);
}

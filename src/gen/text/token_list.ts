/**
 * Joins tokens at random. The tokens are shuffled once into one long text, and a string is a few
 * slices of that. This is several times as fast as picking each token, and any token can still follow
 * any other where two slices meet.
 * @module
 */
import { Rng } from "../../picking/rng.ts";

type Tokens = ReadonlyArray<string>;

/** So many copies of `items`, one after another. */
export const times = <A>(count: number, items: ReadonlyArray<A>): Array<A> =>
  Array<ReadonlyArray<A>>(count).fill(items).flat();

function shuffled(tokens: Tokens, rng: Rng): Tokens {
  const order: Array<string> = [];
  for (const token of tokens) {
    const at = rng.below(order.length + 1);
    order.push(order[at]);
    order[at] = token;
  }
  return order;
}

/** More code units than any slice has. */
const MARGIN = 128;

/** Tokens to make strings of. */
export class TokenList {
  private readonly text: string;
  /** For each position in `text`, how far it is to the start of a token. */
  private readonly gaps: Uint8Array;
  /** Where slices may begin. Beyond it the text starts again, so that a slice always fits. */
  private readonly period: number;

  /** Each part is shuffled by itself, and they keep their order. */
  constructor(...parts: ReadonlyArray<Tokens>) {
    const rng = new Rng(0);
    // Some tokens come twice or three times in a row.
    const pieces = parts.flatMap((tokens) => shuffled(tokens, rng))
      .flatMap((token) => rng.chance(0.06) ? Array(rng.int(2, 3)).fill(token) : token);
    this.period = pieces.reduce((sum, { length }) => sum + length, 0);
    for (let i = 0; i < MARGIN; i++) pieces.push(pieces[i]);
    this.text = pieces.join("");
    this.gaps = new Uint8Array(this.text.length);
    pieces.reduce((start, { length }) => {
      for (let i = 1; i < length; i++) this.gaps[start + i] = length - i;
      return start + length;
    }, 0);
  }

  /**
   * One slice of at most 100 code units, cut off at `max`. Those of successive turns follow each
   * other, so that a few of them have every token.
   */
  slice(turn: number, length: number, max: number): string {
    const { text, gaps } = this;
    const start = turn * length % this.period, end = start + length;
    const from = start + gaps[start];
    return cut(text, from, Math.min(end + gaps[end], from + max));
  }

  /** Tokens up to at least `length` code units, cut off at `max`. A few come in long runs. */
  join(length: number, max: number, rng: Rng): string {
    const { text, gaps, period } = this;
    let joined = "";
    while (joined.length < length) {
      const bits = rng.bits(), missing = length - joined.length;
      let start = (bits >>> 16) * period >>> 16;
      start += gaps[start];
      if ((bits & 0x7e00) === 0) {
        const token = text.slice(start, start + 1 + gaps[start + 1]);
        joined += token.repeat(Math.min(rng.int(4, 60), Math.floor(missing / token.length)));
        continue;
      }
      const wanted = start + Math.min(missing, 1 + (bits & 31));
      const end = wanted + gaps[wanted], limit = start + max - joined.length;
      joined += end <= limit ? text.slice(start, end) : cut(text, start, limit);
    }
    return joined;
  }
}

/** A slice in which a surrogate pair that would be cut in two becomes a letter. */
const cut = (text: string, start: number, end: number): string =>
  text.codePointAt(end - 1)! > 0xffff ? text.slice(start, end - 1) + "a" : text.slice(start, end);

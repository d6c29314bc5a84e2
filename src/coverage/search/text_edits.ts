/** Random changes to a text. @module */
import type { Rng } from "../../picking/rng.ts";
import { pickRun } from "../../tree/mutations.ts";

const PUNCTUATION = " \n\n\t!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~";

/** Half of a pair is rarely any use without the other, so they are added together. */
const BRACKETS = ["()", "[]", "{}", "<>", '""', "''"];

/** `text` with `added` in place of the part from `from` up to `to`. */
export const spliced = (text: string, from: number, to: number, added: string): string =>
  text.slice(0, from) + added + text.slice(to);

function pickCharacter(rng: Rng, isBytes: boolean): string {
  if (isBytes) return String.fromCharCode(rng.chance(0.3) ? rng.below(8) : rng.below(256));
  if (rng.chance(0.5)) return PUNCTUATION[rng.below(PUNCTUATION.length)];
  if (rng.chance(0.3)) return String(rng.below(10));
  return String.fromCharCode(rng.chance(0.9) ? rng.int(32, 126) : rng.below(0x800));
}

/** What an edit may put into a text. */
export interface Material {
  /** A literal of the code, or a value that it looked for. */
  word(): string;
  /** A text of another case. */
  donor(): string;
}

/** Makes one change to `text`. */
export function editText(text: string, isBytes: boolean, material: Material, rng: Rng): string {
  const at = rng.chance(0.25) ? text.length : rng.int(0, text.length);
  const [from, to] = pickRun(text.length, rng);
  switch (rng.below(17)) {
    case 0:
    case 1:
      return spliced(text, from, to, "");
    case 2:
      return spliced(text, at, at, text.slice(from, to));
    case 3:
      return spliced(
        text,
        to,
        to,
        text.slice(from, to).repeat(rng.chance(0.7) ? 1 : rng.int(2, 9)),
      );
    case 4:
    case 5:
      return spliced(text, at, at, pickCharacter(rng, isBytes));
    case 6:
      return spliced(text, from, from + 1, pickCharacter(rng, isBytes));
    case 7:
    case 8:
      return spliced(text, at, at, material.word());
    case 9: {
      const word = material.word();
      if (isBytes) return spliced(text, from, from + word.length, word);
      return spliced(text, at, at, rng.among([` ${word}`, `${word} `, ` ${word} `]));
    }
    case 10:
      return spliced(text, from, to, material.word());
    case 11:
      return spliced(text, at, at, material.donor());
    case 12:
      return spliced(text, from, to, material.donor());
    case 13: {
      const donor = material.donor();
      return text.slice(0, at) + donor.slice(rng.int(0, donor.length));
    }
    case 14: {
      const donor = material.donor();
      return spliced(text, at, at, donor.slice(...pickRun(donor.length, rng)));
    }
    case 15: {
      const word = material.word();
      const [open, close] = BRACKETS.find((pair) => pair.includes(word)) ?? rng.among(BRACKETS);
      const [start, end] = rng.chance(0.5) ? [0, text.length] : [from, to];
      const depth = rng.chance(0.8) ? 1 : rng.int(2, 16);
      const inner = text.slice(start, end);
      return spliced(text, start, end, open.repeat(depth) + inner + close.repeat(depth));
    }
    default:
      return rng.chance(0.7) ? text.slice(0, to) : text.slice(from);
  }
}

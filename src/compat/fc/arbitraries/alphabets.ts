/** The characters that several formats are made of. @module */
import type { Arbitrary } from "../arbitrary.ts";
import { constantFrom } from "./choices.ts";

/** One of the characters in `alphabet`. */
export const among = (alphabet: string): Arbitrary<string> => constantFrom(...alphabet);

/** The lower-case ASCII letters. */
export const LETTERS = "abcdefghijklmnopqrstuvwxyz";

/** The decimal digits. */
export const DIGITS = "0123456789";

/** What an instrumented file says about itself when it is loaded. @module */

/** A constant of the source. */
export type Literal = string | number | bigint;

/** A regular expression. */
export type Pattern = readonly [source: string, flags: string];

/** A stretch of the file that the user wrote. Lines count from 1, and columns from 0. */
export type Span = readonly [line: number, column: number, endLine: number, endColumn: number];

/** A place where the code compares two values, or looks for one in another. */
export interface Site {
  /**
   * A comparison's operator or a method's name. It is `"switch"` for that statement, `"in"` for any
   * look-up of a property by a computed key, and `"read"` for a property that may be missing.
   */
  readonly operation: string;
  /** The key in {@link Outline.words} of the function around it. */
  readonly scope: number;
  /** The properties that lead from the second operand to the value that was searched. */
  readonly path?: ReadonlyArray<string | number> | undefined;
  /** The second operand, where the source spells it out: the cases of a `switch`, for example. */
  readonly constants?: ReadonlyArray<Literal> | undefined;
  /** The second operand, where it is a regular expression in the source. */
  readonly pattern?: Pattern | undefined;
}

/** The literals and property names in one function, or outside all functions. */
export interface Words {
  readonly literals: ReadonlyArray<Literal>;
  readonly names: ReadonlyArray<string>;
}

/** The probes of one file. A probe names its branch or site by its index here. */
export interface Outline {
  readonly path: string;
  readonly branches: ReadonlyArray<Span>;
  readonly sites: ReadonlyArray<Site>;
  /** The first regular expressions that are written out, and not tested on the spot. */
  readonly patterns: ReadonlyArray<Pattern>;
  /** By the index of a function's first branch. Those outside all functions are at -1. */
  readonly words: Readonly<Record<number, Words>>;
}

/** These comments enclose all inserted text, so that it can be taken out again. */
export const [OPEN, CLOSE] = [" /*w<*/", "/*>w*/"];

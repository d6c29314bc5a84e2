/** The literals and names of the code that a check has run, and of what it compared. @module */
import { sample } from "../../gen/sample.ts";
import { stringMatching } from "../../gen/text/regex/string_matching.ts";
import { Dictionary } from "../../picking/dictionary.ts";
import type { Rng } from "../../picking/rng.ts";
import type { Literal, Words } from "../outline.ts";
import type { Trace } from "../trace.ts";
import type { Hint } from "./hints.ts";

/** The most literals and regular expressions that are kept, and the longest text. */
const [MAX_LITERALS, MAX_PATTERNS, MAX_LENGTH] = [4096, 512, 64];

/** How many texts are made to match each regular expression. */
const MATCHES = 24;

/** What one check has learnt. Code that its cases never ran adds nothing. */
export class Vocabulary {
  readonly words: Array<string> = [];
  /** The names of properties. */
  readonly names: Array<string> = [];
  readonly numbers: Array<number | bigint> = [];
  private readonly known = new Set<Literal>();
  private readonly scopes = new Set<Words>();
  private readonly matches = new Map<string, ReadonlyArray<string>>();
  private built: { readonly size: number; readonly dictionary: Dictionary } | undefined;

  constructor(private readonly trace: Trace, private readonly rng: Rng) {}

  /** For fresh picks. It is made again only when the vocabulary has grown by a tenth. */
  get dictionary(): Dictionary | undefined {
    const { size } = this.known;
    if (size > 1.1 * (this.built?.size ?? 0)) {
      this.built = { size, dictionary: new Dictionary(this.known) };
    }
    return this.built?.dictionary;
  }

  /** Takes the words of the function that `branch` begins, and those outside any in its file. */
  addBranch(branch: number): void {
    const { wordsOf, fileOf } = this.trace;
    for (const scope of [wordsOf[branch], fileOf[branch].outline.words[-1]]) {
      if (scope === undefined || this.scopes.has(scope)) continue;
      this.scopes.add(scope);
      for (const literal of scope.literals) this.add(literal);
      this.names.push(...scope.names.slice(0, MAX_LITERALS - this.names.length));
    }
  }

  /** Takes the values that the code looked for. It may have built them, or read them elsewhere. */
  addHint({ relation, wanted }: Hint): void {
    if (relation === "matches" || (wanted.length === 1 && relation === "equal")) return;
    for (const literal of wanted) if (typeof literal === "string") this.add(literal);
  }

  /** The literals and names of the function around `site`. */
  wordsAt(site: number): Words {
    return this.trace.outlineAt(site).words[this.trace.sites[site].scope];
  }

  /** What the function around `site` may have divided a value by: its numbers, and their shifts. */
  scalesAt(site: number): Array<number> {
    const numbers = this.wordsAt(site).literals.filter((literal) => typeof literal === "number");
    const shifts = numbers.filter((n) => n % 4 === 0 && n <= 32).map((n) => 2 ** n);
    return [...new Set([...numbers, ...shifts])].filter((n) => n > 1 && n < Infinity);
  }

  /** Texts that match a regular expression. There are none if it cannot be generated. */
  matching(source: string, flags: string): ReadonlyArray<string> {
    const key = `${flags}/${source}`;
    const known = this.matches.get(key);
    if (known !== undefined || this.matches.size >= MAX_PATTERNS) return known ?? [];
    let texts: Array<string> = [];
    try {
      const gen = stringMatching(new RegExp(source, flags.replace(/[dgmy]/g, "")));
      const all = sample(gen, { count: MATCHES, seed: this.rng.bits() });
      // The short ones fit into more strings.
      texts = [...new Set(all)].sort((a, b) => a.length - b.length).slice(0, MATCHES / 2);
    } catch {
      // Gen.stringMatching refuses some patterns, and gives up on others.
    }
    this.matches.set(key, texts);
    return texts;
  }

  private add(literal: Literal): void {
    if (this.known.size >= MAX_LITERALS || this.known.has(literal)) return;
    if (typeof literal !== "string") this.numbers.push(literal);
    else if (literal.length > 0 && literal.length <= MAX_LENGTH) this.words.push(literal);
    else return;
    this.known.add(literal);
  }
}

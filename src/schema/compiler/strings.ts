/** Strings, built from their lengths, patterns and formats. @module */
import { anyCharacter } from "../../gen/text/characters.ts";
import {
  type LengthOptions,
  lengthRange,
  MAX_LENGTH,
  repeat,
} from "../../gen/collections/collections.ts";
import { type Gen, reversibleMap } from "../../gen/core.ts";
import { parse } from "../../gen/runtime/parse.ts";
import { stringMatching } from "../../gen/text/regex/string_matching.ts";
import { string } from "../../gen/text/text.ts";
import { Picker } from "../../picking/picker.ts";
import { Recording } from "../../tree/recording.ts";
import { Minimal } from "../../tree/tree.ts";
import { UsageError } from "../../usage.ts";
import { type Checks, countOf, hinted, lengthsOf, type Pattern, unsatisfiable } from "../checks.ts";
import type { Site } from "../site.ts";
import { bestOf, type Source } from "./sources.ts";

/** Functions that make a string pass a check on case or whitespace, by the name of the check. */
export const menders: ReadonlyMap<string, (text: string) => string> = new Map([
  ["Trimmed", (text: string) => text.trim()],
  ["Lowercased", (text) => text.toLowerCase()],
  ["Uppercased", (text) => text.toUpperCase()],
  ["Capitalized", (text) => text.replace(/^./su, (first) => first.toUpperCase())],
  ["Uncapitalized", (text) => text.replace(/^./su, (first) => first.toLowerCase())],
]);

/** Strings that are likely to pass the checks. */
export function strings(checks: Checks, site: Site): Gen<string> {
  const count = countOf(checks, "Length", "CodePoints");
  if (count.min > count.max) return unsatisfiable(checks, site);
  const lengths = lengthsOf(count, site);
  site.needs(count.min);
  const [patterns, formats] = [hinted(checks, "patterns").flat(), hinted(checks, "strings")];
  if (patterns.length > MAX_PATTERNS) site.refuse(`a string has over ${MAX_PATTERNS} patterns`);

  const sources = formats.map((gen): Source => () => gen);
  for (const pattern of patterns) {
    // The grammar of a format is slow to compile, and is seldom needed beside its generator.
    const gen = formats.length === 0 && matching(pattern, lengths, site);
    if (gen === undefined) return unsatisfiable(checks, site);
    sources.push(() => gen || tryMatching(pattern, lengths));
  }
  if (sources.length === 0) sources.push(() => anyText(checks, lengths));
  const lastResorts = hinted(checks, "lastResort")
    .flatMap((pattern) => [pattern, ...combinations([pattern, ...patterns])]);
  for (const pattern of [...combinations(patterns), ...lastResorts]) {
    sources.push(() => tryMatching(pattern, lengths));
  }

  const mended = sources.map((source): Source => () =>
    hinted(checks, "mend").reduce(
      (text, mend) => text && reversibleMap(text, mend, String),
      source(),
    )
  );
  const passes = (text: string) => checks.every((check) => check.passes(text));
  const best = mended.length === 1
    ? mended[0]()!
    : bestOf(mended, passes, unsatisfiable(checks, site));
  return patterns.length > 0 ? site.located(best) : best;
}

/** How many patterns one string may have. Each is combined with all the others. */
const MAX_PATTERNS = 32;

function anyText(checks: Checks, lengths: LengthOptions): Gen<string> {
  if (countOf(checks, "CodePoints").min === 0) return string(lengths);
  // In ASCII, the two ways to count agree.
  if (countOf(checks, "Length").max < MAX_LENGTH) return string({ ...lengths, charset: "ascii" });
  const characters = repeat(anyCharacter, lengthRange("", lengths));
  return reversibleMap(characters, (chars) => chars.join(""), (text) => [...text]);
}

function tryMatching({ source, flags }: Pattern, lengths: LengthOptions): Gen<string> | undefined {
  try {
    return stringMatching(new RegExp(source, flags), lengths);
  } catch (error) {
    if (error instanceof UsageError || error instanceof SyntaxError) return undefined;
    throw error;
  }
}

/** The simplest string that matches the pattern, if one can be built. */
export function simplestMatch(pattern: Pattern): string | undefined {
  const gen = tryMatching(pattern, {});
  const text = gen && parse(gen, new Recording(Picker.forCase(0, 0), Minimal).cursor);
  return typeof text === "string" ? text : undefined;
}

/** Undefined if the lengths rule the pattern out. A pattern that cannot be served is refused. */
function matching(pattern: Pattern, lengths: LengthOptions, site: Site): Gen<string> | undefined {
  const gen = tryMatching(pattern, lengths);
  try {
    if (gen === undefined) stringMatching(new RegExp(pattern.source, pattern.flags));
  } catch (error) {
    site.refuse((error as Error).message, error);
  }
  return gen;
}

const isAtStart = ({ source }: Pattern): boolean => source.startsWith("^");
const isAtEnd = ({ source }: Pattern): boolean => /(?:^|[^\\])\$$/.test(source);

/** Patterns that aim at all of `patterns`: some are written out, and the others look ahead. */
function combinations(patterns: ReadonlyArray<Pattern>): Array<Pattern> {
  if (patterns.length < 2) return [];
  const isWhole = (pattern: Pattern) => isAtStart(pattern) && isAtEnd(pattern);
  const place = (pattern: Pattern) => Number(isAtEnd(pattern)) - Number(isAtStart(pattern));
  const found = (pattern: Pattern) => `${isAtStart(pattern) ? "" : "[^]*"}(?:${pattern.source})`;
  const partial = patterns.filter((one) => !isWhole(one)).sort((a, b) => place(a) - place(b));
  const groups = [partial, ...patterns.map((one) => [one])].filter(({ length }) => length > 0);
  return groups.map((written) => {
    const ahead = patterns.filter((one) => !written.includes(one));
    const pieces = [...ahead.map((one) => `(?=${found(one)})`), ...written.map(found)];
    return { source: `^${pieces.join("")}`, flags: written[0].flags };
  });
}

/** Pieces of text that mean something to the programs that read text. @module */

/** The tokens of a list that spaces separate, and then `more`, which may hold spaces. */
const listed = (
  text: string,
  ...more: Array<string>
): Array<string> => [...text.split(" "), ...more];

/** Keys that every object has, or that arrays and functions do. */
const INHERITED = listed(
  "__proto__ constructor toString __proto__ constructor valueOf hasOwnProperty prototype length",
);

const LITERALS = listed("null true false undefined NaN Infinity null");

const NUMERALS = listed(
  "0 1 -1 -0 00 01 007 10 1.0 1.5 .5 1. +1 1e3 1e-7 1E+21 0x1f 0b1 0o7 1_000 1,000 4294967296 " +
    "9007199254740993 1:30 1px",
);

/** Texts that are often treated specially when they are a whole string or key. */
export const WORDS: ReadonlyArray<string> = [
  ...INHERITED,
  ...LITERALS,
  ...NUMERALS,
  ...listed(
    "true false undefined NaN toJSON then name True NULL yes no on - . .. [] {} \"\" '' 2000-01-01 a=b",
  ),
  ...[" ", "\n", "\r\n", "[object Object]"],
];

/** Ordinary text, to stand between tokens. */
export const FILLERS: ReadonlyArray<string> = listed("a a a b b c x A B Z ab foo Bar 0 1 2 9", " ");

/** Few enough different lines that two texts have some in common. */
export const LINES: ReadonlyArray<string> = [
  "a\n",
  "a\n",
  "b\n",
  "b\n",
  "c\n",
  "\n",
  "\n",
  " ",
  "a",
];

/** In the last, each character shares one half of its surrogate pair with another. */
export const TINY_ALPHABETS: ReadonlyArray<string> = ["ab", "abc", "aAb", "😀😁🈀", "😀😁🈀a"];

/** The token that closes each opening one. */
export const CLOSING: ReadonlyMap<string, string> = new Map(
  listed("(…) […] {…} <…> {{…}} ${…} /*…*/ <!--…--> <a>…</a>")
    .map((pair) => pair.split("…") as [string, string]),
);

/** What is often trimmed, or looked for, at the start or the end of a text. */
export const COMMON_AFFIXES: ReadonlyArray<string> = listed(
  "\n \n \r\n \t \" \" ' ' \\ / - - . # 0 \ufeff --- * > ? ! @ $ _ + [ { (",
  " ",
  " ",
);

/**
 * The syntax of common formats. A text mostly keeps to one, so that its tokens meet each other. The
 * first two are also mixed into the others.
 */
export const FORMATS: ReadonlyArray<ReadonlyArray<string>> = [
  // Lines and white space
  ["\n", "\n", "\r\n", "\r\n", "\r", "\t", " ", " ", "  ", "\n\n", "\f", "\v", "\xa0", "\u2028"],
  // Quotes and escapes
  listed(
    '" " \' \' ` \\ \\ \\\\ \\" \\\' \\n \\t \\u0041 \\u \\x41 \\0 "" """ \'\'\' \\\n \0 \x000 \x1b[0m \x1b[31m',
    " ",
  ),
  // Prose
  [" ", " ", " ", " ", "the ", "word ", "word", "Word", ". ", ", ", "-", "'s", "\n", "\n"],
  // Tables and configuration files
  listed(', , ; " " = = : # [ ] | - --- . \t \n \r\n', ": ", "- ", " #", " "),
  // JSON and source code
  listed('{ } [ ] ( ) : , " ; // /* */ = => == :: && || () {} . null true \n', " "),
  // Paths and globs
  listed("/ / / . .. ./ ../ // \\ * ** ? ~ ~0 ~1 ! { } , [ ] .js C:"),
  // URLs and query strings
  listed("% %20 %25 %2F %C3%A9 %zz + & & = = ? # / : @ :// [] [0] [ ] . , ; http://"),
  // HTML and XML
  listed(
    "< > & ; &amp; &lt; &#39; &#x41; &# &nbsp; <a> </a> /> </script> <? ?> <!-- --> ]]> \" ' =",
    " ",
  ),
  // Templates, replacement patterns and regular expressions
  listed("$ $$ $& $1 $' $` ${ { } {{ }} {0} % %s %d %% ^ . * + ? ( ) [ ] | \\ -"),
  // Markdown
  listed("* ** _ __ ` ``` # > - [ ] ( ) ! | ~ \\ \n \n\n 1.", " ", "    "),
  // Numbers, versions and times
  [...NUMERALS, ...listed("- - + . . . , : e E 0 0 9 5 % v T Z", " ")],
  // Names, in the usual conventions
  listed("_ _ - - . $ __ -- A B a ab AB Ab aB Foo 1 é É", " "),
  // Words that programs know, and the separators of paths into objects
  [...INHERITED, ...LITERALS, ...listed(". . . [ ] / = :", " ")],
  // Control characters, and the digits that make an escape of one mean something else
  [...Array(32).keys()].map((code) => String.fromCharCode(code)).concat(
    listed("\0 \0 \0 \0 \0 \0 0 0 0 1 1 7"),
  ),
  // Characters whose case, width or normal form is surprising
  listed(
    "é e\u0301 \u0301 ß İ ı ſ Σ ς ǅ ﬁ 中 Ａ ٣ 😀 𝒳 𐐀 👍🏽 👨‍👩‍👧 🇩🇪 ❤\ufe0f \u200b \u200d \u202e \ufeff " +
      "\ufffd \uffff \x7f \x80 \x85 ÿ \u0100 \u07ff \u0800 \u{10000} \u{10ffff} \ud800 \udc00",
  ),
  // Characters that share one half of a surrogate pair, which code that compares units splits
  listed("😀 😁 😂 😀 😁 🈀 🨀 \u{10000} \u{10001} \u{10400}"),
];

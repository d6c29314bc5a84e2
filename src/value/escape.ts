/** Makes any text safe to print. @module */

/** Characters that a terminal obeys, or that a reader cannot see or tell from a space. */
const invisible = /(?! )[\p{C}\p{Z}\p{Default_Ignorable_Code_Point}\u2800]/gu;

/** Makes free text, such as an error message, safe for a terminal. Line breaks and tabs stay. */
export function escapeText(text: string): string {
  return text
    .replaceAll("\r\n", "\n")
    .replace(invisible, (found) => found === "\n" || found === "\t" ? found : escapeOf(found));
}

/** Makes text, such as a name, safe for a terminal and keeps it on one line. */
export function escapeLine(text: string): string {
  return text.replace(invisible, escapeOf);
}

/** The text as a string literal in which every character can be seen. */
export function quote(text: string): string {
  return escapeLine(JSON.stringify(text));
}

/** JSON on one line, in which every character can be seen. */
export function jsonText(value: unknown): string {
  return JSON.stringify(value).replace(
    invisible,
    (found) => found.split("").map(escapeOf).join(""),
  );
}

/** How the lines start that a report, a CI service or a test runner gives a meaning. */
const meaningful =
  /^\s*(::|##|(not )?ok\b|bail out!|TAP version|at \S|in span |Replay:|Counterexample:|Falsified|Flaky|Passed|Stale|Gave up|Uncovered|Notes:|Output:|Another failure|Caused by|Also )/im;

/** {@link escapeText}. If a later line could pass for one of ours, all later lines start with `|`. */
export function escapeMessage(text: string, isFirstLineSafe = true): string {
  const safe = escapeText(text).replaceAll("##[", "#\\u0023[").replaceAll("##vso[", "#\\u0023vso[");
  const [first, ...rest] = safe.split("\n");
  if (!meaningful.test(isFirstLineSafe ? rest.join("\n") : safe)) return safe;
  return [isFirstLineSafe ? first : `| ${first}`, ...rest.map((line) => `| ${line}`)].join("\n");
}

/** The text as a block comment that it cannot break out of. */
export function comment(text: string): string {
  return `/* ${escapeLine(text).replaceAll("*/", "*\\/")} */`;
}

function escapeOf(character: string): string {
  if (character === "\n") return "\\n";
  const digits = character.codePointAt(0)!.toString(16);
  return digits.length > 4 ? `\\u{${digits}}` : `\\u${digits.padStart(4, "0")}`;
}

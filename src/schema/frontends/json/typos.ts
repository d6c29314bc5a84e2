/** Finds the word that a misspelled one was probably meant to be. @module */

/** The first of `words` that `written` differs from by case and one edit, or two in a long word. */
export function intended(written: string, words: Iterable<string>): string | undefined {
  const normal = (word: string) => word.toLowerCase().replace(/[-_$]/g, "");
  for (const edits of [0, 1, 2]) {
    for (const word of words) {
      const isLongEnough = word.length >= [0, 4, 11][edits] && written.length >= 4 * edits;
      if (isLongEnough && isWithin(normal(written), normal(word), edits)) return word;
    }
  }
}

/** An edit is a letter that is added, left out or changed, or two letters that are swapped. */
function isWithin(a: string, b: string, edits: number): boolean {
  if (a === b) return true;
  if (edits === 0 || Math.abs(a.length - b.length) > edits) return false;
  let i = 0;
  while (a[i] === b[i]) i++;
  const skips = [[1, 0], [0, 1], [1, 1], ...a[i] === b[i + 1] && a[i + 1] === b[i] ? [[2, 2]] : []];
  return skips.some(([x, y]) => isWithin(a.slice(i + x), b.slice(i + y), edits - 1));
}

/** The limit on the total size of a case, which stops a generator before memory runs out. @module */
import { UsageError } from "../../usage.ts";

/** The most elements that all the collections and strings of one case may have together. */
export const MAX_SIZE = 50_000_000;

/** Refuses a value that has at least `size` elements, if that is too many. */
export function expectSize(size: number): void {
  if (size > MAX_SIZE) refuseSize(size);
}

function refuseSize(size: number): never {
  const [needed, limit] = [size, MAX_SIZE].map((count) => count.toLocaleString("en-US"));
  throw new UsageError(
    `A generator needs at least ${needed} elements for one value, but the limit on the total size ` +
      `of a case is ${limit}. Lower minLength or maxLength of the nested collections`,
  );
}

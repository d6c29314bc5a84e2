/** A rule that a value breaks, and where. @module */
import { print } from "../value/print.ts";

/** `path` leads from the whole value to the part that breaks `rule`. */
export interface Violation {
  readonly path: ReadonlyArray<PropertyKey>;
  readonly rule: string;
}

/** One step of a path, as JavaScript writes it: `.name`, `[0]` or `["a b"]`. */
export const stepTo = (key: PropertyKey): string =>
  typeof key === "string" && /^[A-Za-z_$][\w$]*$/.test(key) ? `.${key}` : `[${print(key)}]`;

/** The violation in words, as in `$.age breaks minimum 18`. */
export const describe = ({ path, rule }: Violation): string =>
  `$${path.map(stepTo).join("")} breaks ${rule}`;

/** The name under which a test's failures are stored: the same in every checkout. @module */
import path from "node:path";
import { fileURLToPath } from "node:url";

const declarations = new Map<string, number>();

/** Numbers the later tests of one title, as in a loop or in two suites, to keep them apart. */
export function numbered(title: string, file: string): string {
  const key = `${file}\n${title}`;
  const number = (declarations.get(key) ?? 0) + 1;
  declarations.set(key, number);
  return number === 1 ? title : `${title} #${number}`;
}

/** The test's name from the folder `home`, then from each folder above its file. */
export function namesOf(title: string, file: string, home: string): Array<string> {
  const absolute = file.startsWith("file:") ? fileURLToPath(file) : file;
  const steps = absolute.split(path.sep);
  const routes = [
    path.relative(home, absolute).split(path.sep),
    ...steps.map((_, i) => steps.slice(i)),
  ];
  // macOS may spell an accent in a path as two characters.
  return routes.map((route) => `${route.join("/").normalize()} > ${title}`);
}

import assert from "node:assert/strict";
import { entries } from "../../scripts/manifest.mjs";
import { root, run } from "../scratch.ts";
import { modules, readExports, SNAPSHOT, snapshotOf } from "./public_api.ts";

const exports = await readExports();

Deno.test("the exports are those of the snapshot; `deno task snapshot` rewrites it", () => {
  assert.deepEqual(snapshotOf(exports).split("\n"), Deno.readTextFileSync(SNAPSHOT).split(/\r?\n/));
});

// The names of ./fc are fast-check's, whose manual has their examples and describes their options.
const isBorrowed = (title) => title.split(" ")[0] === "./fc";

Deno.test("every export has JSDoc with an example", () => {
  const hasExample = ({ tags = [] }) => tags.some(({ kind }) => kind === "example");
  const isDocumented = ({ title, docs }) =>
    title === "./fc default" ||
    docs.some((one) => one.doc && (isBorrowed(title) || hasExample(one)));
  assert.deepEqual(exports.filter((one) => !isDocumented(one)).map(({ title }) => title), []);
});

const lint = (files) => run([Deno.execPath(), "doc", "--lint", "--quiet", ...files], root);

Deno.test("deno doc --lint passes on the entries", async () => {
  const { code, output } = await lint(
    Object.keys(entries).filter((entry) => !isBorrowed(entry)).map((entry) => entries[entry]),
  );
  assert.equal(code, 0, output);
});

// The run above does not look inside namespaces. There, Effect's own types would count as private.
Deno.test("nothing inside a namespace lacks JSDoc or a type", async () => {
  const { output } = await lint(
    modules.filter(({ title }) => !isBorrowed(title)).map(({ url }) => url),
  );
  const faults = output.match(/^error(?!\[private-type-ref\]|: Found).*\n.*/gm) ?? [];
  assert.deepEqual(faults, []);
});

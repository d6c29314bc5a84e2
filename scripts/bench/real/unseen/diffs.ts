/** Differences and patches. */

import { isDeepStrictEqual as same } from "node:util";
import { tuple } from "../../shape.ts";
import { bug, type Law, law, type Untyped } from "../bug.ts";

const ofTwoDocuments = (holds: Law<[Untyped, Untyped]>["holds"]) =>
  law(({ jsonRecord }) => tuple(jsonRecord, jsonRecord), holds);

const changesApply = ofTwoDocuments(({ default: diff }, [before, after]) => {
  const patched = structuredClone(before);
  for (const { type, path, value } of diff(before, after).reverse()) {
    const parent = path.slice(0, -1).reduce((part: Untyped, key: string) => part[key], patched);
    if (type !== "REMOVE") parent[path.at(-1)] = value;
    else if (Array.isArray(parent)) parent.splice(path.at(-1), 1);
    else delete parent[path.at(-1)];
  }
  return same(patched, after);
});

const jsonPatchApplies = ofTwoDocuments(({ applyPatch, compare }, [before, after]) =>
  same(applyPatch(structuredClone(before), compare(before, after)).newDocument, after)
);

const listsTheChangedKeys = ofTwoDocuments(({ diff }, [before, after]) => {
  const changes = diff(before, after);
  return Object.keys(after).every((key) =>
    Object.hasOwn(changes, key) !== same(before[key], after[key])
  );
});

export const diffs = [
  bug(
    "microdiff: an array that becomes an object stays an array",
    ["1.3.2", "1.4.0"],
    changesApply,
    [{ "": [] }, { "": {} }],
  ),
  bug(
    "fast-json-patch: an array that becomes an object stays an array",
    ["3.0.0-1", "3.1.0"],
    jsonPatchApplies,
    [{ "": [] }, { "": {} }],
  ),
  bug(
    "deep-object-diff: a value that becomes an empty object is missed",
    ["1.1.0", "1.1.5"],
    listsTheChangedKeys,
    [{ "": 0 }, { "": {} }],
  ),
];

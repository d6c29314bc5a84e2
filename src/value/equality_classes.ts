/** Names for values that bring their own `Equal`. @module */
import * as Equal from "effect/Equal";
import * as Hash from "effect/Hash";
import { peek } from "./properties.ts";
import { snapshot } from "./snapshot.ts";

/**
 * Makes a function that gives two values one name exactly when their own `Equal` says so. The name
 * is the hash, then a number that tells apart colliding values in the order they were seen.
 */
export function makeEqualityClassOf(): (value: Equal.Equal) => string {
  const membersByHash = new Map<number, Array<Equal.Equal>>();
  return (value) => {
    // `Hash.hash` and `Equal.equals` cache their answers, which mutation would make stale.
    const hash = typeof peek(value, Hash.symbol) === "function" ? value[Hash.symbol]() : 0;
    const members = membersByHash.get(hash) ?? [];
    membersByHash.set(hash, members);
    let index = members.findIndex((member) => areEqual(value, member));
    if (index < 0) index = members.push(preserved(value)) - 1;
    return `Equal#${hash}.${index}`;
  };
}

function areEqual(value: Equal.Equal, member: Equal.Equal): boolean {
  try {
    return value === member || value[Equal.symbol](member);
  } catch {
    // An equality may assume that the other side is of its class.
    return false;
  }
}

/** A copy that is safe from later mutation, or the value itself if no copy equals it. */
function preserved(value: Equal.Equal): Equal.Equal {
  const properties = snapshot(Object.getOwnPropertyDescriptors(value));
  const copy = Object.create(Object.getPrototypeOf(value), properties as PropertyDescriptorMap);
  return areEqual(value, copy) ? copy : value;
}

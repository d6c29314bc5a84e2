/** Bulk guesses for long lists. @module */
import { valueAtRank } from "../../picking/range.ts";
import { type Change, filterChildren, replace, setSample, splice } from "../../tree/edits.ts";
import {
  canLower,
  canShorten,
  childrenOf,
  isChoice,
  isList,
  leavesOf,
  slack,
  type Spot,
  WIDE,
} from "../../tree/layout.ts";
import { fingerprint } from "../../tree/order.ts";
import { leafAt, Minimal, type Tree } from "../../tree/tree.ts";
import type { Best } from "../best.ts";
import {
  type Attempts,
  deleting,
  firstOf,
  groupBy,
  guessing,
  lowering,
  type Pass,
  rearranging,
} from "../pass.ts";
import { trim } from "../trim.ts";

function* thinnings(list: Spot, spots: ReadonlyArray<Spot>): Attempts {
  const children = childrenOf(spots, list).map(({ tree }) => tree);
  const branches = new Set(children.map((child) => child.children[0]?.key));
  for (const branch of branches.size > 1 ? branches : []) {
    const kept = children.filter((child) => child.children[0]?.key !== branch);
    if (children.length - kept.length <= slack(list)) {
      yield deleting(splice(list, 0, children.length, kept));
    }
  }
  const lowest = children.reduce((a, b) => (b.sample ?? 0) < (a.sample ?? 0) ? b : a);
  if (branches.size > 1) {
    yield rearranging(splice(list, 0, children.length, children.map(() => lowest)));
  }
  const leaves = leavesOf(spots, list).filter(canLower);
  if (leaves.length === 0) return;
  yield lowering(leaves.map((leaf) => setSample(leaf, leaf.range.origin)));
}

/**
 * Deletes all the children that took one branch, makes them all like the one with the earliest, or
 * sends all values to their origins. Where most of a long list is needed, as to fill a buffer, that
 * leaves equal children, which take one try.
 */
export const thinLongLists: Pass = guessing(
  (spot) => canShorten(spot) && !spot.wideAncestor && spot.tree.children.length >= WIDE,
  thinnings,
);

/** The most columns that are looked at, and the most values of one that is taken for a tag. */
const [MAX_COLUMNS, MAX_TAGS] = [8, 8];

/** A value in a list, and the index of the list's child that holds it. */
interface Cell {
  readonly spot: Spot;
  readonly row: number;
  readonly hash: number;
}

/** Reads a list as a table. A column holds the values that lie at the same path in each child. */
function columnsOf(list: Spot, spots: ReadonlyArray<Spot>): Array<Array<Cell>> {
  const [paths, cells] = [
    new Map<Spot | undefined, string>(),
    new Array<Cell & { path: string }>(),
  ];
  for (let at = list.position + 1, row = 0; at < list.end;) {
    const spot = spots[at];
    const { tree, parent, index } = spot;
    if (parent === list) row = index;
    const path = parent === list ? "" : `${paths.get(parent)} ${tree.key ?? index}`;
    const isCell = !isChoice(spot) && (tree.scalar ?? tree.range) !== undefined;
    if (isCell && !spot.pinned) cells.push({ spot, row, path, hash: fingerprint(tree) });
    else paths.set(spot, path);
    at = isCell || path.length > 40 ? spot.end : at + 1;
  }
  return groupBy(cells, ({ path }) => path).filter(({ length }) => length >= WIDE / 2)
    .slice(0, MAX_COLUMNS);
}

/** Deletes the rows that have one tag, or else those that repeat an earlier row's value. */
function* rowDeletions(list: Spot, columns: ReadonlyArray<Array<Cell>>): Attempts {
  const byValue = columns.map((cells) => groupBy(cells, ({ hash }) => hash));
  const tags = byValue.filter(({ length }) => length > 1 && length <= MAX_TAGS).flat();
  const repeats = byValue.map((groups) => groups.flatMap((cells) => cells.slice(1)));
  for (const cells of [...tags, ...repeats]) {
    const rows = new Set(cells.map(({ row }) => row));
    if (rows.size === 0 || rows.size > slack(list)) continue;
    yield deleting(filterChildren(list, (_, row) => !rows.has(row)));
  }
}

/** The text at `rank` in the order "", "a", ..., "z", "aa", "ab", among those of `length` or more. */
function textAtRank(rank: number, length: number): string {
  for (; rank >= 26 ** length; length++) rank -= 26 ** length;
  const letters = [...rank.toString(26)].map((digit) => (parseInt(digit, 26) + 10).toString(36));
  return length === 0 ? "" : letters.join("").padStart(length, "a");
}

/** The subtree of the simplest value but `rank` that could stand at the spot. */
function atRank({ tree: { scalar, kind }, range }: Spot, rank: number): Tree | undefined {
  if (typeof scalar?.value === "string" && kind === "list") {
    return scalar.treeOf(textAtRank(rank, range.min));
  }
  if (kind === "leaf" && typeof scalar?.value !== "number") {
    return leafAt(range, valueAtRank(range, rank));
  }
  return scalar?.treeOf(typeof scalar.value === "bigint" ? BigInt(rank) : rank);
}

/** Gives as many of a column's distinct values as it can the simplest ones, and keeps them distinct. */
function* renumber(best: Best, cells: ReadonlyArray<Cell>): Attempts {
  const groups = groupBy(cells, ({ hash }) => hash);
  const names = groups.map((_, rank) => atRank(cells[0].spot, rank));
  if (groups.length <= MAX_TAGS || !names.every((name) => name !== undefined)) return;
  const hashes = names.map(fingerprint);
  let isRenamed = groups.map(() => false);
  function* rename(from: number, to: number): Attempts<boolean> {
    const tried = isRenamed.with(from, true).fill(true, from, to);
    const kept = new Set(groups.filter((_, i) => !tried[i]).map(([{ hash }]) => hash));
    const free = (names as Array<Tree>).filter((_, rank) => !kept.has(hashes[rank]));
    const changes = groups.filter((_, i) => tried[i])
      .flatMap((group, i) => group.map(({ spot }): Change => replace(spot, free[i])));
    const { accepted, fails } = yield rearranging(changes);
    if (accepted) isRenamed = tried;
    return accepted || fails;
  }
  if (!(yield* rename(0, groups.length))) yield* trim(best, groups.length, rename);
}

/**
 * Edits whole columns of a list that must stay long, as a history that needs many distinct keys
 * does. One row at a time, that would take quadratic time.
 */
export function* simplifyColumns(best: Best, position: number): Attempts {
  function columns(): Array<Array<Cell>> {
    const list: Spot | undefined = best.spots[position];
    const isLong = list && isList(list) && list.sample >= WIDE && list.lowerable > 1;
    return isLong ? columnsOf(list, best.spots) : [];
  }
  while (yield* firstOf(rowDeletions(best.spots[position], columns())));
  for (let i = 0, all = columns(); i < all.length; i++) {
    const { tree } = best;
    const cells = all[i].filter(({ spot }) => spot.lowerable > 0);
    if (cells.length === 0) continue;
    const { accepted } = yield lowering(cells.map(({ spot }) => replace(spot, Minimal)));
    if (!accepted) yield* renumber(best, all[i]);
    if (best.tree !== tree) all = columns();
  }
}

/** Makes a new case from one in the corpus, by a few random changes. @module */
import type { Rng } from "../../picking/rng.ts";
import { type Change, edit, replace, splice } from "../../tree/edits.ts";
import { areInterchangeable, isChoice, isList, type Spot } from "../../tree/layout.ts";
import {
  editList,
  editSample,
  isMovable,
  onCopy,
  repick,
  reshape,
  switchBranch,
} from "../../tree/mutations.ts";
import { type Tree, walk } from "../../tree/tree.ts";
import type { Corpus, Entry } from "./corpus.ts";
import { nearby } from "./dates.ts";
import type { Fields, NumberField, TextField } from "./fields.ts";
import { editText, type Material, spliced } from "./text_edits.ts";
import type { Vocabulary } from "./vocabulary.ts";

/** How many nodes of another case are searched for a subtree to take from it. */
const MAX_DONOR_NODES = 2000;

/** Whether one generator could have read both nodes. The first child tells two lists apart. */
function areOneKind(a: Tree, b: Tree): boolean {
  if (a.kind !== b.kind || a.mark || b.mark || !areInterchangeable(a, b)) return false;
  if (a.kind === "choice") return true;
  if (a.kind === undefined && a.children.length !== b.children.length) return false;
  const [first, second] = [a.children[0], b.children[0]];
  return first === undefined || second === undefined || areInterchangeable(first, second);
}

/** The first nodes of a case that pass `test`, apart from those inside a string or a number. */
function nodesOf({ tree }: Entry, test: (tree: Tree) => boolean): Array<Tree> {
  const found: Array<Tree> = [];
  let left = MAX_DONOR_NODES;
  walk(tree, (node) => {
    if (test(node)) found.push(node);
    return --left > 0 && node.scalar === undefined && node.mark === undefined;
  });
  return found;
}

/** The random mutations of one check. */
export class Mutator implements Material {
  /** The entry that is being mutated. */
  private entry!: Entry;
  /** Whether it has a list other than a string. Its texts may then be the keys of an object. */
  private hasLists = false;

  constructor(
    private readonly corpus: Corpus,
    private readonly vocabulary: Vocabulary,
    private readonly rng: Rng,
  ) {}

  /** A mutant of `entry`, whose parts are `fields`. */
  mutate(entry: Entry, fields: Fields): Tree {
    const { rng } = this;
    this.entry = entry;
    this.hasLists = fields.lists.length > 0;
    const cut = this.corpus.isLarge(entry.nodes) && rng.chance(0.5) ? this.shorten(fields) : [];
    if (cut.length > 0) return edit(cut);
    const changes: Array<Change> = [];
    const parts = fields.texts.length + fields.numbers.length + fields.others.length;
    const count = parts <= 1 || rng.chance(0.6) ? 1 : rng.int(2, 4);
    for (let made = 0, tries = 0; made < count && tries < 8; tries++) {
      const more = this.change(fields);
      if (more.length > 0) made++;
      changes.push(...more);
    }
    return edit(changes.length > 0 ? changes : [repick(fields.spots[0])]);
  }

  word(): string {
    const { rng, vocabulary, entry: { hints = [] } } = this;
    const { words, names, numbers } = vocabulary;
    if (names.length > 0 && rng.chance(this.hasLists ? 0.2 : 0.02)) return rng.among(names);
    if (hints.length > 0 && rng.chance(0.3)) {
      const { relation, wanted } = rng.among(hints);
      const options = relation === "matches"
        ? vocabulary.matching(`${wanted[0]}`, `${wanted[1]}`)
        : wanted;
      const word = options.length > 0 ? rng.among(options) : undefined;
      if (typeof word === "string") return word;
      if (typeof word === "number" && word > 8 && word < 127) return String.fromCharCode(word);
    }
    if (numbers.length > 0 && (words.length === 0 || rng.chance(0.1))) {
      return String(rng.among(numbers));
    }
    return words.length > 0 ? rng.among(words) : "0";
  }

  donor(): string {
    const entry = this.corpus.pick(this.rng);
    entry.texts ??= nodesOf(entry, ({ scalar }) => typeof scalar?.value === "string")
      .map(({ scalar }) => scalar!.value as string);
    return entry.texts.length > 0 ? this.rng.among(entry.texts) : this.word();
  }

  /** Deletes a large part of a text or a list. If the case still meets its goals, it takes them over. */
  private shorten({ texts, lists, others }: Fields): Array<Change> {
    const { rng } = this;
    const long = [...texts, ...lists.map((spot) => ({ spot }))]
      .filter(({ spot }) => isList(spot) && spot.offset > 0);
    const choices = others.filter((spot) => isChoice(spot) && spot.size > 2);
    if (choices.length > 0 && rng.chance(0.3)) return [switchBranch(rng.among(choices), rng)];
    if (long.length === 0) return [];
    const [a, b] = [rng.among(long), rng.among(long)];
    const field: Partial<TextField> & { spot: Spot } = a.spot.size > b.spot.size ? a : b;
    const { spot, value, write } = field;
    const size = Math.ceil(spot.offset * rng.fraction() ** 2) || 1;
    const from = rng.among([0, spot.sample - size, rng.int(0, spot.sample - size)]);
    if (value === undefined) return splice(spot, from, from + size);
    const change = write!(spliced(value, from, from + size, ""));
    return change ? [change] : [];
  }

  /** One change, or none if the chosen one cannot be made. A text counts for several parts. */
  private change({ spots, texts, numbers, lists, others }: Fields): Array<Change> {
    const { rng } = this;
    let turn = rng.fraction() *
      (4 * texts.length + numbers.length + others.length + 3 * lists.length);
    if (rng.chance(texts.length === 1 && lists.length === 0 ? 0.02 : 0.15)) {
      const spot = rng.among(spots);
      return rng.chance(0.5) ? reshape(spot, rng) : this.graft(spot, spots);
    }
    // A long list would otherwise change its items far more often than its shape.
    if (lists.length > 0 && (rng.chance(0.2) || (turn -= 3 * lists.length) < 0)) {
      const list = rng.among(lists);
      const donor = this.findInDonor((tree) => areOneKind(tree, list.tree));
      return editList(list, donor?.children ?? [], rng);
    }
    const change = (turn -= 4 * texts.length) < 0
      ? this.changeText(rng.among(texts), texts)
      : (turn -= numbers.length) < 0
      ? this.changeNumber(rng.among(numbers), numbers)
      : others.length > 0 && editSample(rng.among(others), rng);
    // In a list of steps, the step that is needed next often resembles the one before it.
    return !change ? [] : lists.length > 0 && rng.chance(0.3) ? onCopy(change) : [change];
  }

  private changeText(field: TextField, texts: ReadonlyArray<TextField>): Change | undefined {
    const { rng } = this;
    if (rng.chance(texts.length > 1 ? 0.15 : 0.02)) {
      return field.write(rng.chance(0.7) ? this.word() : rng.among(texts).value);
    }
    let text = field.value;
    do text = editText(text, field.isBytes, this, rng); while (
      rng.chance(text === field.value ? 0.95 : 0.45)
    );
    // An edit may have split a surrogate pair.
    return field.write(text) ?? field.write(text.replace(/[^ -~]/g, ""));
  }

  private changeNumber(field: NumberField, all: ReadonlyArray<NumberField>): Change | undefined {
    const { rng, vocabulary: { numbers } } = this;
    const { spot, value, write, isDate } = field;
    if (isDate && rng.chance(0.5)) return write(nearby(Number(value), rng));
    if (rng.chance(0.5)) {
      if (spot.size === 1 && isMovable(spot)) return editSample(spot, rng);
      const x = Number(value);
      const step = x * (rng.fraction() - 0.5) * 2 ** -rng.below(20);
      return rng.chance(0.4)
        ? repick(spot)
        : write(rng.among([x + 1, x - 1, x + step, x + step, -x, 2 * x, x / 2, Math.round(x)]));
    }
    const source = numbers.length > 0 && rng.chance(0.6)
      ? rng.among(numbers)
      : rng.among(all).value;
    if (rng.chance(0.6)) return write(source);
    const step = rng.chance(0.5) ? 1 : -1;
    return write(typeof source === "bigint" ? source + BigInt(step) : source + step);
  }

  /** Replaces a subtree by one of its kind, from another case or from elsewhere in this one. */
  private graft(spot: Spot, spots: ReadonlyArray<Spot>): Array<Change> {
    const isAlike = (tree: Tree): boolean => tree !== spot.tree && areOneKind(tree, spot.tree);
    const own = this.rng.chance(0.4) ? spots.filter(({ tree }) => isAlike(tree)) : [];
    const tree = own.length > 0 ? this.rng.among(own).tree : this.findInDonor(isAlike);
    return tree === undefined ? [] : [replace(spot, tree)];
  }

  /** A random one of the nodes of another case that pass `test`. */
  private findInDonor(test: (tree: Tree) => boolean): Tree | undefined {
    const found = nodesOf(this.corpus.pick(this.rng), test);
    return found.length > 0 ? this.rng.among(found) : undefined;
  }
}

/** Turns the syntax tree of a pattern into pieces. @module */
import { type AST, visitRegExpAST } from "@eslint-community/regexpp";
import { CharSet, charsMatching } from "../char_set.ts";
import * as Assertions from "./assertions.ts";
import * as Pieces from "./pieces.ts";
import type { Piece } from "./pieces.ts";

type OneCharacter =
  | AST.Character
  | AST.CharacterSet
  | AST.CharacterClass
  | AST.ExpressionCharacterClass;

const isOneCharacter = (node: AST.Node): node is OneCharacter => node.type.includes("Character");

/** Whether every match of the node begins with `^`, or ends with `$`. */
function isAnchored(node: AST.Node | undefined, edge: "start" | "end"): boolean {
  switch (node?.type) {
    case "Assertion":
      return node.kind === edge;
    case "Alternative":
      return isAnchored(node.elements.at(edge === "start" ? 0 : -1), edge);
    case "Group":
    case "CapturingGroup":
      return node.alternatives.every((alternative) => isAnchored(alternative, edge));
    default:
      return false;
  }
}

/** The flags inside a group such as `(?i-s:...)`. */
function modified(flags: string, modifiers: AST.Modifiers | null): string {
  const all = new Set(flags + (modifiers?.add.raw ?? ""));
  return [...all].filter((flag) => !modifiers?.remove?.raw.includes(flag)).join("");
}

/** The flags that have a say in what one character matches. */
const characterFlags = (flags: string): string => flags.replace(/[^isuv]/g, "");

/** Under the `v` flag, a class may hold longer strings too, which this leaves out. */
const singles = ({ raw }: OneCharacter, flags: string): string =>
  flags.includes("v") && /\\[pq]/.test(raw) ? `[${raw}&&\\p{Any}]` : raw;

/** The back-references that are sure to follow a group, once each. */
const sureReferencesTo = (group: AST.CapturingGroup): Array<AST.Backreference> =>
  group.references.filter(({ parent, start }) => parent === group.parent && start >= group.end);

/**
 * A list with a separator, written `x(,x)*` or `(x,)*x`. As one repeat, it can lose any item in
 * shrinking, also the one that the pattern spells apart.
 */
interface List {
  readonly type: "List";
  readonly item: ReadonlyArray<AST.Element>;
  readonly separator: string;
  readonly min: number;
  readonly max: number;
}

type Part = AST.Element | List;

/** The list that `node` makes together with the item before it (`side` 0) or after it (-1). */
function listAt(node: AST.Element, side: 0 | -1): List | undefined {
  if (node.type !== "Quantifier" || !("alternatives" in node.element)) return undefined;
  const { alternatives: [{ elements }, other], raw } = node.element;
  const separator = elements.at(side);
  const isPlainGroup = other === undefined && /^\((?:\?:|[^?])/.test(raw);
  if (!isPlainGroup || separator?.type !== "Character") return undefined;
  // A letter might have another case, and half of a surrogate pair a partner.
  if (separator.value > 0x7f || /^[a-z]$/i.test(separator.raw)) return undefined;
  return {
    type: "List",
    item: side === 0 ? elements.slice(1) : elements.slice(0, -1),
    separator: String.fromCharCode(separator.value),
    min: node.min + 1,
    max: node.max + 1,
  };
}

/** Whether the list's item is what `parts` spell from `start` on. */
const hasItemAt = ({ item }: List, parts: ReadonlyArray<Part>, start: number): boolean =>
  item.length > 0 && item.every(({ raw }, i) => raw === (parts[start + i] as AST.Element)?.raw);

/** `elements`, with each list in them as one part. */
function withLists(elements: ReadonlyArray<AST.Element>): Array<Part> {
  const parts: Array<Part> = [];
  for (let i = 0; i < elements.length; i++) {
    const [trailing, leading] = [listAt(elements[i], 0), listAt(elements[i], -1)];
    if (trailing && hasItemAt(trailing, parts, parts.length - trailing.item.length)) {
      parts.splice(-trailing.item.length, Infinity, trailing);
    } else if (leading && hasItemAt(leading, elements, i + 1)) {
      parts.push(leading);
      i += leading.item.length;
    } else parts.push(elements[i]);
  }
  return parts;
}

/** Compiles one pattern. */
export class Compiler {
  /** Whether all that the pieces write is sure to match. */
  isExact = true;
  /** The groups compiled so far, and whether each lies in a lookahead. */
  private readonly groups = new Map<AST.CapturingGroup, { body: Piece; isAhead: boolean }>();
  private lookaheads = 0;
  private hasReferences = false;

  /** For `countsOnWide`, see {@link Pieces.character}. */
  constructor(private readonly countsOnWide: boolean) {}

  /** The whole pattern. Where it is not anchored, any text may stand beside a match. */
  pattern({ alternatives, raw }: AST.Pattern, flags: string): Piece {
    this.hasReferences = /\\[1-9k]/.test(raw);
    const any = Pieces.character(charsMatching("[^]", characterFlags(flags)), false);
    const padding = Pieces.repetition(any, 0, Infinity, Pieces.counts.padding);
    return Pieces.choice(alternatives.map((alternative) => {
      const isOpen = (edge: "start" | "end"): boolean =>
        flags.includes("m") || !isAnchored(alternative, edge);
      return Pieces.sequence([
        ...isOpen("start") && !flags.includes("y") ? [padding] : [],
        ...this.elements(alternative, flags),
        ...isOpen("end") ? [padding] : [],
      ]);
    }));
  }

  private alternatives(alternatives: ReadonlyArray<AST.Alternative>, flags: string): Piece {
    return Pieces.choice(alternatives.map((one) => Pieces.sequence(this.elements(one, flags))));
  }

  private elements({ elements, parent }: AST.Alternative, flags: string): Array<Piece> {
    // The outermost anchors need no piece: they hold because there is no padding beside them.
    const isMet = (element: AST.Element, i: number): boolean =>
      parent.type === "Pattern" && !flags.includes("m") &&
      ((element.raw === "^" && i === 0) || (element.raw === "$" && i === elements.length - 1));
    const rest = elements.filter((one, i) => !isMet(one, i));
    const parts = this.hasReferences || this.lookaheads > 0 ? rest : withLists(rest);
    return parts.map((part) => this.element(part, flags));
  }

  private element(node: Part, flags: string): Piece {
    switch (node.type) {
      case "List": {
        const item = Pieces.sequence(withLists(node.item).map((one) => this.element(one, flags)));
        return Pieces.separated(item, node.separator, node.min, node.max);
      }
      case "Group":
        return this.alternatives(node.alternatives, modified(flags, node.modifiers));
      case "CapturingGroup":
        return this.group(node, flags);
      case "Quantifier":
        return Pieces.repetition(this.element(node.element, flags), node.min, node.max);
      case "Backreference":
        this.isExact = false;
        return this.backreference(node);
      case "Assertion":
        this.isExact = false;
        return this.assertion(node, flags);
      case "Character":
        return this.character(String.fromCodePoint(node.value), flags);
      default:
        return Pieces.choice([
          this.member(charsMatching(singles(node, flags), characterFlags(flags))),
          ...this.strings(node, flags),
        ]);
    }
  }

  private character(char: string, flags: string): Piece {
    if (!flags.includes("i") || char.toLowerCase() === char.toUpperCase()) {
      return this.member(CharSet.of(char));
    }
    return this.member(charsMatching(char, characterFlags(flags)));
  }

  private member(set: CharSet): Piece {
    // Two lone surrogates may join into a character that neither piece matches.
    if (set.size > 0 && /\p{Surrogate}/u.test(set.at(0))) this.isExact = false;
    return set.size === 1 ? Pieces.literal(set.at(0)) : Pieces.character(set, this.countsOnWide);
  }

  /** The strings that a class lists in `\q{...}`, and does not take away again. */
  private strings(node: OneCharacter, flags: string): Array<Piece> {
    if (!node.raw.includes("\\q{")) return [];
    const whole = new RegExp(`^${node.raw}$`, characterFlags(flags));
    const texts: Array<string> = [];
    visitRegExpAST(node, {
      onStringAlternativeEnter: ({ elements }) =>
        texts.push(elements.map(({ value }) => String.fromCodePoint(value)).join("")),
    });
    return texts.filter((text) => whole.test(text)).map(Pieces.literal);
  }

  private group(node: AST.CapturingGroup, flags: string): Piece {
    const body = this.alternatives(node.alternatives, flags);
    this.groups.set(node, { body, isAhead: this.lookaheads > 0 });
    if (node.references.length === 0) return body;
    return Pieces.capture(body, node.start, sureReferencesTo(node).length);
  }

  private backreference(node: AST.Backreference): Piece {
    // Groups in different alternatives may share a name. Only one of them will have matched.
    const groups = [node.resolved].flat().filter((group) => this.groups.has(group));
    return Pieces.sequence(groups.map((group) => {
      const { body, isAhead } = this.groups.get(group)!;
      if (sureReferencesTo(group).includes(node)) return Pieces.countedReference(body, group.start);
      // A lookahead has drawn no characters. Its constraints make a second run of the group agree.
      if (isAhead) return body;
      const isSureToMatch = group.parent.parent.type === "Pattern";
      return Pieces.reference(isSureToMatch ? body : { ...body, min: 0 }, group.start);
    }));
  }

  private assertion(node: AST.Assertion, flags: string): Piece {
    switch (node.kind) {
      case "start":
        return flags.includes("m") ? Assertions.lineStart : Pieces.nothing;
      case "end":
        return flags.includes("m") ? Assertions.lineEnd : Assertions.textEnd;
      case "word":
        return Assertions.wordBoundary(node.negate);
      case "lookbehind":
        if (node.negate) return Pieces.nothing;
        return Assertions.lookbehind(this.alternatives(node.alternatives, flags));
      case "lookahead":
        return node.negate ? this.exclusion(node, flags) : this.lookahead(node, flags);
    }
  }

  private lookahead({ alternatives }: AST.LookaheadAssertion, flags: string): Piece {
    this.lookaheads++;
    const body = this.alternatives(alternatives, flags);
    this.lookaheads--;
    if (body.min === Infinity) return body;
    const reachesEnd = !flags.includes("m") && alternatives.every((one) => isAnchored(one, "end"));
    return Assertions.lookahead(body, reachesEnd);
  }

  /** Avoids `(?!x)` and `(?!.*x)`. Longer things are rarely written by chance. */
  private exclusion({ alternatives }: AST.LookaheadAssertion, flags: string): Piece {
    return Pieces.sequence(alternatives.map(({ elements, raw }) => {
      const last = elements.at(-1);
      if (last === undefined || !isOneCharacter(last)) return Pieces.nothing;
      const others = charsMatching(`(?!${singles(last, flags)})[^]`, characterFlags(flags));
      if (elements.length === 1) return Assertions.nextAmong(others);
      const isAnywhere = elements.length === 2 && raw.startsWith(".*");
      return isAnywhere ? Assertions.restAmong(others) : Pieces.nothing;
    }));
  }
}

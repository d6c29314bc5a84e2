/**
 * Strings that match a pattern. `Gen.stringMatching` gives any Unicode and long repeats, and
 * fast-check gives printable ASCII and short ones, so the pattern is first narrowed to those.
 * @module
 */
import { type AST, parseRegExpLiteral } from "@eslint-community/regexpp";
import { stringMatching as matching } from "../../../gen/text/regex/string_matching.ts";
import { type Arbitrary, arbitrary } from "../arbitrary.ts";
import { lengthsOf, type SizeForArbitrary } from "../sizes.ts";

/** The constraints of `stringMatching`. */
export type StringMatchingConstraints = { maxLength?: number; size?: SizeForArbitrary };

/** The ASCII characters that a part of a pattern matches, as a class. Only `\s` has controls. */
function asciiClass(raw: string, flags: string): string {
  const [part, first] = [new RegExp(raw, flags), raw === "\\s" ? 9 : 0x20];
  const members = Array.from({ length: 0x7f - first }, (_, i) => first + i)
    .filter((code) => part.test(String.fromCharCode(code)))
    .map((code) => `\\x${code.toString(16).padStart(2, "0")}`);
  return members.length > 0 ? `[${members.join("")}]` : raw;
}

function narrowed(regex: RegExp, { maxLength, size }: StringMatchingConstraints): RegExp {
  const flags = regex.flags.replace(/[dgy]/g, "");
  const most = (minLength: number): number =>
    lengthsOf({ minLength, maxLength: maxLength && Math.max(maxLength, minLength), size })
      .maxLength;
  const sequence = ({ elements }: AST.Alternative): string => elements.map(narrow).join("");

  function narrow(node: AST.Element | AST.CharacterClassElement): string {
    switch (node.type) {
      case "Quantifier":
        return `${narrow(node.element)}{${node.min},${Math.min(node.max, most(node.min))}}`;
      case "Group":
      case "CapturingGroup": {
        const opening = node.raw.slice(0, node.alternatives[0].start - node.start);
        return `${opening}${node.alternatives.map(sequence).join("|")})`;
      }
      case "CharacterSet":
        return node.kind === "property" && !node.negate ? node.raw : asciiClass(node.raw, flags);
      case "CharacterClass": {
        if (node.negate) return asciiClass(node.raw, flags);
        const parts = node.elements.map((part) => {
          if (part.type === "CharacterSet") return narrow(part);
          return `[${part.raw.replace(/^\^/, "\\^")}]`;
        });
        const hasSet = node.elements.some(({ type }) => type === "CharacterSet");
        return hasSet ? `(?:${parts.join("|")})` : node.raw;
      }
      default:
        return node.raw;
    }
  }

  const padding = `[ -~]{0,${most(0)}}`;
  const anchored = parseRegExpLiteral(regex).pattern.alternatives.map((alternative) => {
    const [start, end] = ["^", "$"].map((anchor) => isAnchored(alternative, anchor) ? "" : padding);
    return `${start}${sequence(alternative)}${end}`;
  });
  // Under the flag m, text may stand on other lines. It is kept only if the pattern names them.
  return new RegExp(
    `^(?:${anchored.join("|")})$`,
    regex.source.includes("\\n") ? flags : flags.replace("m", ""),
  );
}

/** Whether every match of the alternative begins with `^`, or ends with `$`. */
function isAnchored({ elements }: AST.Alternative, anchor: string): boolean {
  const edge = elements.at(anchor === "^" ? 0 : -1);
  const isGroup = edge?.type === "Group" || edge?.type === "CapturingGroup";
  return isGroup ? edge.alternatives.every((one) => isAnchored(one, anchor)) : edge?.raw === anchor;
}

/** A string that `regex` matches. */
export const stringMatching = (
  regex: RegExp,
  constraints: StringMatchingConstraints = {},
): Arbitrary<string> =>
  arbitrary(matching(narrowed(regex, constraints), { maxLength: constraints.maxLength }));

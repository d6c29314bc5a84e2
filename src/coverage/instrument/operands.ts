/** Decides which operands of an expression a probe is shown. @module */
import type { AnyNode, CallExpression, MemberExpression } from "acorn";
import type * as outline from "../outline.ts";
import { accessOf, keyOf, literalOf, untyped } from "./syntax.ts";

type Site = Omit<outline.Site, "scope">;

/** A site and the expressions that its probes enclose. Each probe returns its value unchanged. */
export type Watch =
  /** Two or more expressions that run one after the other. The first is compared with the others. */
  | {
    readonly site: Site;
    readonly left: AnyNode;
    readonly rights: ReadonlyArray<AnyNode>;
    readonly isLookUp?: true;
  }
  /** One expression, and the variable that holds what it is compared with, if it is no constant. */
  | { readonly site: Site; readonly value: AnyNode; readonly root?: string | undefined };

const COMPARISONS = new Set(["===", "!==", "==", "!=", "<", "<=", ">", ">="]);

/** The operator that means the same with its operands exchanged. */
const mirrored = (operator: string): string =>
  operator.replace(/[<>]/, (sign) => sign === "<" ? ">" : "<");

/** Methods that look for their first argument in their receiver, or the other way round. */
const SEARCHES = new Set([
  ...["startsWith", "endsWith", "includes", "indexOf", "lastIndexOf", "localeCompare", "equals"],
  ...["split", "replace", "replaceAll", "match", "matchAll", "search", "test", "exec"],
  ...["has", "get", "delete", "hasOwnProperty"],
]);

/** Functions that compare their two arguments, such as `Object.is` and `assert.notEqual`. */
const EQUALITY = /^(is|compare|(is|assert)?(not)?(deep)?(strict)?equals?)$/i;

/** Whether comparing with this expression says nothing about a value that could be written. */
function isUninformative(expression: AnyNode): boolean {
  const node = untyped(expression);
  if (node.type === "UnaryExpression") return ["typeof", "void", "!"].includes(node.operator);
  if (node.type === "Identifier") return node.name === "undefined";
  return node.type === "SpreadElement" ||
    (node.type === "Literal" && literalOf(node) === undefined);
}

function comparison(operation: string, left: AnyNode, right: AnyNode): Watch | undefined {
  if (isUninformative(left) || isUninformative(right)) return undefined;
  const [first, second] = [literalOf(left), literalOf(right)];
  if (second !== undefined) return { site: { operation, constants: [second] }, value: left };
  if (first === undefined) return { site: { operation }, left, rights: [right] };
  return { site: { operation: mirrored(operation), constants: [first] }, value: right };
}

/** The operands of `node` that are worth recording. `declared` holds the file's variables. */
export function watchOf(node: AnyNode, declared: Set<string>): Watch | undefined {
  switch (node.type) {
    case "BinaryExpression": {
      const { operator, left, right } = node;
      if (COMPARISONS.has(operator)) return comparison(operator, left, right);
      if (operator !== "in" || left.type === "PrivateIdentifier") return undefined;
      return { site: { operation: "in" }, left, rights: [right] };
    }
    case "SwitchStatement": {
      if (isUninformative(node.discriminant)) return undefined;
      const tests = node.cases.flatMap(({ test }) => test ? [test] : []);
      const constants = tests.flatMap((test) => literalOf(test) ?? []);
      const site = { operation: "switch", constants };
      // An engine jumps straight to a literal case, which a probe on each case would prevent.
      if (constants.length === tests.length) return { site, value: node.discriminant };
      return { site: { operation: "===" }, left: node.discriminant, rights: tests };
    }
    case "IfStatement":
    case "ConditionalExpression":
      return watchTruth(node.test);
    case "LogicalExpression":
      return watchTruth(node.left);
    case "UnaryExpression":
      return node.operator === "!" ? watchTruth(node.argument) : undefined;
    case "CallExpression":
      return watchCall(node, declared);
    case "MemberExpression":
      return watchLookUp(node, declared);
  }
}

/** A condition such as `a - b` or `n % 7` compares a number with 0. */
function watchTruth(value: AnyNode): Watch | undefined {
  const isNumber = value.type === "BinaryExpression" && "-%^&".includes(value.operator);
  return isNumber ? { site: { operation: "===", constants: [0] }, value } : undefined;
}

function watchCall(call: CallExpression, declared: Set<string>): Watch | undefined {
  const callee = untyped(call.callee);
  const isMethod = callee.type === "MemberExpression";
  const name = String(isMethod ? keyOf(callee.property, callee.computed) : keyOf(callee, false));
  const [first, second] = call.arguments;
  if (first === undefined || first.type === "SpreadElement") return undefined;
  if (second !== undefined && EQUALITY.test(name)) return comparison("===", first, second);
  if (!isMethod) return undefined;
  const receiver = untyped(callee.object);
  if (name === "parse" && keyOf(receiver, false) === "JSON") {
    return { site: { operation: "switch", constants: ["{}", "[]", "[{}]"] }, value: first };
  }
  const borrowed = name === "call" && receiver.type === "MemberExpression" &&
    keyOf(receiver.property, receiver.computed);
  if (name === "hasOwn" || borrowed === "hasOwnProperty") {
    const access = accessOf(first, declared);
    if (access === undefined || second === undefined || isUninformative(second)) return undefined;
    // The root is read again after the call has read it, so the probe goes on the later argument.
    return { site: { operation: "in", path: access.path }, value: second, root: access.root };
  }
  if (!SEARCHES.has(name)) return undefined;
  if (receiver.type === "Literal" && receiver.regex !== undefined) {
    const { pattern, flags } = receiver.regex;
    return { site: { operation: name, pattern: [pattern, flags] }, value: first };
  }
  if (receiver.type === "NewExpression" && keyOf(receiver.callee, false) === "RegExp") {
    return { site: { operation: name }, left: receiver, rights: [first] };
  }
  const text = literalOf(receiver);
  const constants = receiver.type === "ArrayExpression"
    ? receiver.elements.flatMap((element) => literalOf(element) ?? [])
    : typeof text === "string" && [...text];
  if (constants) return { site: { operation: "switch", constants }, value: first };
  const access = accessOf(receiver, declared);
  return { site: { operation: name, path: access?.path }, value: first, root: access?.root };
}

/** Whether a chain has a `?.`, which a probe around part of it would keep from skipping the rest. */
function hasOptionalLink(chain: AnyNode): boolean {
  for (let node = untyped(chain);;) {
    if (node.type !== "MemberExpression" && node.type !== "CallExpression") return false;
    if (node.optional) return true;
    node = untyped(node.type === "MemberExpression" ? node.object : node.callee);
  }
}

function watchLookUp(node: MemberExpression, declared: Set<string>): Watch | undefined {
  const { object, property, computed } = node;
  if (!computed || keyOf(property, computed) !== undefined) return undefined;
  // Arithmetic gives a position in an array, which is no use as an operand.
  if (property.type === "BinaryExpression" || property.type === "UpdateExpression") return;
  const inner = untyped(object);
  if (inner.type === "MemberExpression" && inner.computed && !hasOptionalLink(inner)) {
    // The inner look-up cannot be made again, so a probe is given its result.
    return { site: { operation: "in" }, left: object, rights: [property], isLookUp: true };
  }
  const access = accessOf(object, declared);
  return access &&
    { site: { operation: "in", path: access.path }, value: property, root: access.root };
}

/** A variable that a pattern binds to a property, and the variable that holds the object, if any. */
export interface Binding {
  readonly name: string;
  readonly site: Site;
  readonly root: string | undefined;
}

/** The variables of `pattern` that are `undefined` if a property of `source` is missing. */
export function bindingsOf(
  pattern: AnyNode,
  source: AnyNode | null | undefined,
  declared: Set<string>,
): Array<Binding> {
  const object = source?.type === "LogicalExpression" ? source.left : source;
  const access = object ? accessOf(object, declared) : undefined;
  if (access !== undefined && !mayBeData(access.root)) return [];
  const find = (node: AnyNode, path: ReadonlyArray<string | number>): Array<Binding> => {
    if (node.type === "AssignmentPattern" && node.left.type === "ObjectPattern") node = node.left;
    if (node.type !== "ObjectPattern") return [];
    return node.properties.flatMap((property) => {
      if (property.type === "RestElement") return [];
      const { value, key, computed } = property;
      const last = keyOf(key, computed);
      if (typeof last !== "string") return [];
      if (value.type !== "Identifier") return find(value, [...path, last]);
      const site = { operation: "read", path: access ? [...path, last] : [last] };
      return [{ name: value.name, site, root: access?.root }];
    });
  };
  return find(pattern, access?.path ?? []);
}

/** The fields of `this` and the members of a namespace are not keys of generated data. */
const mayBeData = (root: string): boolean => !/^(this\b|[A-Z])/.test(root);

/** The site of a chain of property reads, whose probe records it when it gives `undefined`. */
export function watchRead(chain: AnyNode, declared: Set<string>): Watch | undefined {
  const access = accessOf(chain, declared);
  if (access === undefined || !mayBeData(access.root)) return;
  const last = access.path.at(-1);
  if (typeof last !== "string" || last === "length") return undefined;
  return { site: { operation: "read", path: access.path }, value: chain, root: access.root };
}

/** Parses a file, and answers questions about its syntax tree. @module */
import { tsPlugin } from "@sveltejs/acorn-typescript";
import { type AnyNode, type Options, Parser } from "acorn";
import type { Literal } from "../outline.ts";

/** The language of a source text. */
export type Language = "js" | "jsx" | "ts" | "tsx";

/** A syntax tree, and the positions at which a semicolon is implied. */
export interface Parsed {
  readonly program: AnyNode;
  readonly semicolons: Set<number>;
}

const CONST_PARAMETER = /const(?<=[<,]\s*const)(?= [A-Z]\w*\s*(extends\b|[,>=]))/g;

/** Reads `source` as a module or else as CommonJS, since not every runtime says which it is. */
export function parse(source: string, language: Language): Parsed {
  const parser = language === "js"
    ? Parser
    : Parser.extend(tsPlugin({ jsx: language.endsWith("x") }));
  // The plugin refuses `<const T>` in a function's type. Spaces keep every position as it is.
  const text = language.startsWith("ts") ? source.replace(CONST_PARAMETER, "     ") : source;
  const parseAs = (sourceType: Options["sourceType"]): Parsed => {
    const semicolons = new Set<number>();
    const program = parser.parse(text, {
      ecmaVersion: "latest",
      sourceType,
      locations: true,
      allowReturnOutsideFunction: true,
      onInsertedSemicolon: (position) => void semicolons.add(position),
    });
    return { program, semicolons };
  };
  try {
    return parseAs("module");
  } catch (asModule) {
    try {
      return parseAs("commonjs");
    } catch (asScript) {
      // The reading that got further was probably the right one.
      const [a, b] = [asModule, asScript] as Array<{ pos: number }>;
      throw b.pos > a.pos ? b : a;
    }
  }
}

/** The TypeScript nodes that are an expression with a type attached. */
const TYPED = /^TS(As|Satisfies|NonNull|Instantiation)Expression$|^TSTypeAssertion$/;

/** The expression inside any type assertions. */
export function untyped(node: AnyNode): AnyNode {
  while (TYPED.test(node.type)) node = (node as { expression: AnyNode }).expression;
  return node;
}

/** Whether a node leaves code to run. Of TypeScript's own nodes, only a few do. */
const isCode = (node: AnyNode): boolean =>
  !("declare" in node && node.declare) &&
  (!/^TS/.test(node.type) || TYPED.test(node.type) || /^TS(Module|ParameterProp)/.test(node.type));

/** The nodes directly below `node`, in the order of the source. */
export function childrenOf(node: AnyNode): Array<AnyNode> {
  const children: Array<AnyNode> = [];
  for (const value of Object.values(node)) {
    for (const child of Array.isArray(value) ? value : [value]) {
      if (typeof child?.type === "string" && isCode(child)) children.push(child);
    }
  }
  return children.sort((a, b) => a.start - b.start);
}

/**
 * Every name that the file declares, in any scope, and a few more that stand in its patterns. A
 * private field is among them as `#name`, unless some class has a getter of that name.
 */
export function declaredNames(program: AnyNode): Set<string> {
  const names = new Set<string>();
  const getters = new Set<string>();
  const stack: Array<[AnyNode, boolean]> = [[program, false]];
  for (let top = stack.pop(); top !== undefined; top = stack.pop()) {
    const [node, isBinding] = top;
    if (isBinding && node.type === "Identifier") names.add(node.name);
    if ("key" in node && node.key.type === "PrivateIdentifier") {
      (node.type === "PropertyDefinition" ? names : getters).add(`#${node.key.name}`);
    }
    const { id, local, param, params } = node as Partial<Record<string, unknown>> & AnyNode;
    const bindings = [id, local, param, params].flat();
    for (const child of childrenOf(node)) {
      const isDefault = node.type === "AssignmentPattern" && child === node.right;
      stack.push([child, (isBinding && !isDefault) || bindings.includes(child)]);
    }
  }
  for (const name of getters) names.delete(name);
  return names;
}

/** The value of a string, number or bigint that is written out. */
export function literalOf(expression: AnyNode | null | undefined): Literal | undefined {
  const node = expression && untyped(expression);
  if (node?.type === "TemplateLiteral" && node.expressions.length === 0) {
    return node.quasis[0].value.cooked ?? undefined;
  }
  if (node?.type === "UnaryExpression" && node.operator === "-") {
    const value = literalOf(node.argument);
    return value === undefined || typeof value === "string" ? undefined : -value;
  }
  const value = node?.type === "Literal" ? node.value : undefined;
  return ["string", "number", "bigint"].includes(typeof value) ? value as Literal : undefined;
}

/** The key of a property or of a member expression, unless it is computed at run time. */
export function keyOf(key: AnyNode, computed: boolean): string | number | undefined {
  const value = key.type === "Identifier" && !computed ? key.name : literalOf(key);
  return typeof value === "bigint" ? undefined : value;
}

/** A variable, `this` or one of its private fields, and the properties that an expression reads from it. */
export interface Access {
  readonly root: string;
  readonly path: ReadonlyArray<string | number>;
}

/**
 * Splits `a.b[0]` into a root, which a probe can read again with no side effect, and a path. A
 * global may be a getter, so only a declared name is a root. A method's result, as in `a.trim()`,
 * cannot be had again, so the method's receiver stands in for it.
 */
export function accessOf(expression: AnyNode, declared: Set<string>): Access | undefined {
  let path: Array<string | number> = [];
  for (let node = untyped(expression);; node = untyped(node)) {
    if (node.type === "ThisExpression") return { root: "this", path };
    if (node.type === "Identifier") {
      return declared.has(node.name) ? { root: node.name, path } : undefined;
    }
    if (node.type === "ChainExpression") node = node.expression;
    else if (node.type === "CallExpression" && node.callee.type === "MemberExpression") {
      [node, path] = [node.callee.object, []];
    } else if (node.type === "MemberExpression") {
      const field = node.property.type === "PrivateIdentifier" ? `#${node.property.name}` : "";
      if (declared.has(field) && node.object.type === "ThisExpression" && !node.optional) {
        return { root: `this.${field}`, path };
      }
      const key = keyOf(node.property, node.computed);
      [node, path] = [node.object, key === undefined ? [] : [key, ...path]];
    } else return undefined;
  }
}

/**
 * Finds where the probes go. Text is only ever inserted, and it holds no line break, so the code's
 * own operators still do the work, in their own order and on their own lines.
 * @module
 */
import type { AnyNode, Function as FunctionNode, SourceLocation, Statement } from "acorn";
import type { Literal, Pattern, Site } from "../outline.ts";
import { bindingsOf, type Watch, watchOf, watchRead } from "./operands.ts";
import { childrenOf, keyOf, literalOf, type Parsed, untyped } from "./syntax.ts";

/** Text to put before the character at `position`. */
export interface Insertion {
  readonly position: number;
  readonly text: string;
}

/** How the parent uses an expression, which limits what may enclose it. */
type Use =
  | "value"
  /** It is assigned, deleted or continued by `.`, so it must stay a reference. */
  | "reference"
  /** It is called or iterated. An engine quotes it in an error, as in "a.b is not a function". */
  | "quoted";

interface Scope {
  readonly branch: number;
  readonly literals: Set<Literal>;
  readonly names: Set<string>;
}

/** A longer string is a message, not something that an input is compared with. */
const MAX_LITERAL_LENGTH = 64;

/** How many regular expressions of a file are listed. */
const MAX_PATTERNS = 16;

const isFunction = (node: AnyNode): node is AnyNode & FunctionNode =>
  node.type === "FunctionDeclaration" || node.type === "FunctionExpression" ||
  node.type === "ArrowFunctionExpression";

const leavesBlock = (node: Statement | undefined): boolean =>
  node?.type === "BlockStatement"
    ? leavesBlock(node.body.at(-1))
    : /^(Return|Throw|Break|Continue)Statement$/.test(`${node?.type}`);

function useOf(child: AnyNode, parent: AnyNode, use: Use): Use {
  const is = (field: string): boolean => Reflect.get(parent, field) === child;
  if (untyped(parent) !== parent) return use;
  if (`${parent.type}` === "Decorator") return "quoted";
  switch (parent.type) {
    case "CallExpression":
    case "NewExpression":
    case "TaggedTemplateExpression":
      return is("callee") || is("tag") ? "quoted" : "value";
    case "MemberExpression":
    case "ChainExpression":
      return use === "quoted" ? use : is("property") ? "value" : "reference";
    case "SpreadElement":
    case "YieldExpression":
    case "ForOfStatement":
      return is("body") ? "value" : "quoted";
    case "VariableDeclarator":
      return parent.id.type === "Identifier" ? "value" : "quoted";
    case "AssignmentExpression":
    case "AssignmentPattern":
    case "ForInStatement":
      return is("left") ? "reference" : /Pattern$/.test(parent.left.type) ? "quoted" : "value";
    case "UnaryExpression":
      return parent.operator === "delete" ? "reference" : "value";
    case "UpdateExpression":
    case "ArrayPattern":
    case "ObjectPattern":
    case "RestElement":
      return "reference";
    case "Property":
      return is("value") ? use : "value";
    case "LogicalExpression":
    case "BinaryExpression":
    case "SequenceExpression":
      return use === "quoted" ? use : "value";
    default:
      return "value";
  }
}

/** One walk over a file. Its results are in the public fields. */
export class Insertions {
  /** In the order of their positions. */
  readonly list: Array<Insertion> = [];
  readonly branches: Array<SourceLocation> = [];
  readonly sites: Array<Site> = [];
  readonly patterns: Array<Pattern> = [];
  readonly scopes: Map<number, Scope> = new Map();
  private scope: Scope = this.openScope(-1);
  /** The text to put around nodes that the walk has yet to reach, outermost first. */
  private readonly wrappers = new Map<AnyNode, Array<readonly [string, string]>>();
  /**
   * Whether an enclosing function has already fetched the probes. In a circle of imports, a
   * function can be called before the first statement of its file has run.
   */
  private isLoaded = false;
  /** Whether the walk is inside a `throw`, whose strings are messages. */
  private isMessage = false;
  /** Nodes whose operands and names are not recorded. */
  private readonly skipped = new Set<AnyNode>();
  /** For each statement of a block, the last statement of that block. */
  private readonly lastInBlock = new Map<AnyNode, AnyNode>();

  /** `name` is the variable that holds the file's probes, and `${name}_()` sets it. */
  constructor(
    private readonly parsed: Parsed,
    private readonly declared: Set<string>,
    private readonly name: string,
  ) {
    this.visit(parsed.program, "value");
    this.list.sort((a, b) => a.position - b.position);
  }

  private openScope(branch: number): Scope {
    const scope = { branch, literals: new Set<Literal>(), names: new Set<string>() };
    this.scopes.set(branch, scope);
    return scope;
  }

  private get probes(): string {
    return this.isLoaded ? this.name : `(${this.name}??${this.name}_())`;
  }

  private insert(position: number, text: string): void {
    this.list.push({ position, text });
  }

  private wrap(node: AnyNode, before: string, after: string): void {
    this.wrappers.set(node, [...this.wrappers.get(node) ?? [], [before, after]]);
  }

  private hit({ loc }: Pick<AnyNode, "loc">): string {
    return `${this.probes}.hit(${this.branches.push(loc!) - 1})`;
  }

  private visit(node: AnyNode, use: Use): void {
    if (node.type === "ImportDeclaration" || node.type === "ExportAllDeclaration") return;
    const { scope, isLoaded, isMessage } = this;
    if (use === "value" && /^(Member|Chain)Expression$/.test(node.type)) {
      this.watch(watchRead(node, this.declared));
    }
    const wrappers = this.wrappers.get(node) ?? [];
    for (const [before] of wrappers) this.insert(node.start, before);
    this.isMessage ||= node.type === "ThrowStatement";
    if (!this.isMessage) this.collectWords(node);
    if (isFunction(node)) this.visitFunction(node);
    // Inside `with`, reading any variable can run the user's code.
    else if (node.type !== "WithStatement") {
      // An engine quotes neither the arguments of a call nor the parts of a conditional.
      if (use !== "quoted" || /^(Call|Conditional)Expression$/.test(node.type)) this.plan(node);
      for (const child of childrenOf(node)) this.visit(child, useOf(child, node, use));
    }
    [this.scope, this.isLoaded, this.isMessage] = [scope, isLoaded, isMessage];
    // A probe's closing bracket could otherwise be continued by the next line.
    const isEnd = /Statement$|Declaration$|^PropertyDefinition$/.test(node.type);
    if (isEnd && this.list.at(-1)?.position === node.end) {
      if (this.parsed.semicolons.delete(node.end)) this.insert(node.end, ";");
    }
    for (const [, after] of wrappers.toReversed()) this.insert(node.end, after);
  }

  private visitFunction(node: AnyNode & FunctionNode): void {
    const { body } = node;
    this.scope = this.openScope(this.branches.length);
    const probes = [this.hit(node)];
    for (const parameter of node.params) this.visit(parameter, "reference");
    for (const parameter of node.params) probes.push(...this.reads(parameter, undefined));
    if (body.type === "BlockStatement") {
      const directive = body.body.findLast((statement) => "directive" in statement);
      this.insert(directive?.end ?? body.start + 1, `;${probes};`);
    } else this.wrap(body, `(${probes},`, ")");
    this.isLoaded = true;
    this.visit(body, "value");
  }

  /** Adds the probes of `node` itself, most of which enclose its children. */
  private plan(node: AnyNode): void {
    if (!this.skipped.has(node)) this.watch(watchOf(node, this.declared));
    switch (node.type) {
      case "BlockStatement":
        for (const statement of node.body) {
          this.lastInBlock.set(statement, node.body.at(-1)!);
          if (statement.type !== "VariableDeclaration") continue;
          const probes = statement.declarations.flatMap(({ id, init }) => this.reads(id, init));
          if (probes.length > 0) this.wrap(statement, "", `;${probes};`);
        }
        return;
      case "IfStatement":
        if (node.alternate) this.countStatement(node.alternate);
        else {
          // The code of a missing `else` is the rest of the block, if the `if` leaves that.
          const last = leavesBlock(node.consequent) && this.lastInBlock.get(node) || node;
          const loc = { start: node.loc!.end, end: last.loc!.end };
          this.wrap(node.consequent, "", `else{${this.hit({ loc })}}`);
        }
        return this.countStatement(node.consequent);
      case "ForStatement":
        // The test of a counting loop compares positions, not values of the input.
        if (node.test && node.update) this.skipped.add(node.test);
        return this.countStatement(node.body);
      case "ForInStatement":
      case "ForOfStatement":
      case "WhileStatement":
      case "DoWhileStatement":
      case "CatchClause":
        return this.countStatement(node.body);
      case "SwitchCase":
        if (node.consequent.length > 0) this.wrap(node.consequent[0], `${this.hit(node)};`, "");
        else this.insert(node.end, `${this.hit(node)};`);
        return;
      case "ConditionalExpression":
        this.countExpression(node.consequent);
        return this.countExpression(node.alternate);
      case "LogicalExpression":
        return this.countExpression(node.right);
      case "AssignmentExpression":
        if (node.operator === "=") this.skipped.add(node.left);
    }
  }

  /** The probes to run once `pattern` has taken properties from `source`. */
  private reads(pattern: AnyNode, source: AnyNode | null | undefined): Array<string> {
    return bindingsOf(pattern, source, this.declared).map(({ name, site, root }) =>
      `${this.probes}.read(${this.addSite(site)},${name}${root ? `,${root}` : ""})`
    );
  }

  private addSite(site: Watch["site"]): number {
    return this.sites.push({ ...site, scope: this.scope.branch }) - 1;
  }

  private countStatement(node: Statement): void {
    if (node.type === "BlockStatement") this.insert(node.start + 1, `${this.hit(node)};`);
    else this.wrap(node, `{${this.hit(node)};`, "}");
  }

  private countExpression(node: AnyNode): void {
    // An engine names an anonymous function in stack traces after what it is assigned to.
    if (!isFunction(node) && node.type !== "ClassExpression") {
      this.wrap(node, `(${this.hit(node)},`, ")");
    }
  }

  private watch(watch: Watch | undefined): void {
    if (watch === undefined) return;
    const site = this.addSite(watch.site);
    const enclose = (node: AnyNode, probe: string, root?: string): void => {
      // A statement that began with a bracket could be taken to continue the line before.
      const probes = this.isLoaded ? this.name : `${this.name}_()`;
      this.wrap(node, `${probes}.${probe}(${site},(`, root ? `),${root})` : "))");
    };
    if ("left" in watch) {
      enclose(watch.left, "left");
      for (const right of watch.rights) enclose(right, watch.isLookUp ? "keyOfLeft" : "right");
    } else {
      const { operation } = watch.site;
      const probe = operation === "read" ? "read" : operation === "in" ? "key" : "operand";
      enclose(watch.value, probe, watch.root);
    }
  }

  private collectWords(node: AnyNode): void {
    const { literals, names } = this.scope;
    const literal = node.type === "TemplateElement" ? node.value.cooked : literalOf(node);
    if (literal != null && String(literal).length <= MAX_LITERAL_LENGTH) literals.add(literal);
    if (node.type === "Literal" && node.regex && !this.skipped.has(node)) {
      const { pattern, flags } = node.regex;
      if (this.patterns.length < MAX_PATTERNS) this.patterns.push([pattern, flags]);
    }
    if (node.type === "Property") {
      const key = keyOf(node.key, node.computed);
      if (typeof key === "string") names.add(key);
    }
    if (node.type === "MemberExpression" && !this.skipped.has(node)) {
      const key = keyOf(node.property, node.computed);
      if (typeof key === "string" && key !== "length") names.add(key);
    }
    // A method's name is no key of generated data.
    if (node.type === "CallExpression" && node.callee.type === "MemberExpression") {
      this.skipped.add(node.callee);
      for (const part of [node.callee.object, node.arguments[0]]) {
        if (part?.type === "Literal") this.skipped.add(part);
      }
    }
  }
}

/** Has each runtime pass the files that it loads through the instrumenter. @module */
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import Module from "node:module";
import { fileURLToPath } from "node:url";
import { GUIDE } from "../property/search/guide.ts";
import { instrumentForRuntime, orLeaveAlone } from "./instrument/instrument.ts";
import { packagesFromEnvironment, selection } from "./instrument/selection.ts";
import type { Language } from "./instrument/syntax.ts";

/** Gives the text to load in place of a file's own. */
type Transform = (source: string, path: string, language: Language) => string;

/** What a module hook gives. Deno leaves out the format. */
interface Loaded {
  readonly format?: string | null | undefined;
  readonly source?: string | Uint8Array | ArrayBuffer | null | undefined;
}

type Load<Result> = (
  url: string,
  context: { readonly importAttributes?: { readonly type?: string } },
  next: (url: string, context: object) => Result,
) => Result;

interface NodeModule {
  registerHooks?(hooks: { load: Load<Loaded> }): { deregister(): void };
  register(url: string): void;
  prototype: {
    _compile(source: string, path: string, ...rest: Array<unknown>): unknown;
    load(path: string): unknown;
  };
}

interface BunBuilder {
  onLoad(
    options: { filter: RegExp },
    load: (file: { path: string }) => { contents: string; loader: Language },
  ): void;
}

interface Bun {
  plugin(plugin: { name: string; setup(builder: BunBuilder): void }): void;
}

const SCRIPT = /\.[cm]?[jt]sx?$/;

/** Marks the copy of the entry that Node 20 loads on the thread of its module hooks. */
const ON_HOOK_THREAD = "?hooks";

const pathOf = (url: string): string => url.startsWith("file:") ? fileURLToPath(url) : url;

const languageOf = (format: unknown): Language => /typescript/.test(`${format}`) ? "ts" : "js";

/** Installs the hooks of whichever runtime this is. `entry` is the URL of the calling entry. */
export function installHooks(entry: string): void {
  const packages = packagesFromEnvironment();
  const isSelected = selection(pathOf(entry), packages);
  const noted = new Set<string>();
  const transform: Transform = (source, path, language) =>
    isSelected(path) &&
      orLeaveAlone(path, noted, () => instrumentForRuntime(source, path, language)) || source;

  const { Bun, Deno } = globalThis as { Bun?: Bun; Deno?: unknown };
  if (Bun !== undefined) return hookBun(Bun, packages, transform);

  const transformModule: Load<Loaded> = (url, context, next) => {
    const loaded = next(url, context);
    const { format, source } = loaded;
    // Node gives CommonJS whose source a hook has changed a `require` that lacks `cache` and more.
    const isModule = Deno ? SCRIPT.test(url.replace(/[?#].*/, "")) : /^module/.test(`${format}`);
    if (!isModule || !url.startsWith("file:") || context.importAttributes?.type) return loaded;
    if (source == null || !isSelected(pathOf(url))) return loaded;
    const text = typeof source === "string" ? source : Buffer.from(source as Uint8Array).toString();
    return { ...loaded, source: transform(text, pathOf(url), languageOf(format)) };
  };
  if (entry.endsWith(ON_HOOK_THREAD)) {
    const load: Load<Promise<Loaded>> = async (url, context, next) => {
      const loaded = await next(url, context);
      return transformModule(url, context, () => loaded);
    };
    return void Reflect.set(globalThis, Symbol.for(`${GUIDE}/load`), load);
  }

  const node = Module as unknown as NodeModule;
  if (Deno) hookOutsideRequire(node, transformModule);
  else if (node.registerHooks) node.registerHooks({ load: transformModule });
  else {
    // Hooks must be exports. This small module exports them, so that the entry need not.
    const hooks = `import ${JSON.stringify(entry + ON_HOOK_THREAD)};` +
      `export const load = globalThis[Symbol.for("${GUIDE}/load")];`;
    node.register(`data:text/javascript,${encodeURIComponent(hooks)}`);
  }
  const compile = node.prototype._compile;
  node.prototype._compile = function (source, path, ...rest) {
    // The code of `node --eval` is compiled under a name that is no path.
    const text = /[\\/]/.test(path) ? transform(source, path, languageOf(rest[0])) : source;
    return compile.call(this, text, path, ...rest);
  };
}

/**
 * While any load hook is registered, Deno's `require` compiles JSON as a script and cannot resolve
 * the imports of an ES module. So the hook is taken off for as long as a `require` runs.
 */
function hookOutsideRequire(node: NodeModule, load: Load<Loaded>): void {
  const register = () => node.registerHooks!({ load });
  const loadRequired = node.prototype.load;
  let [hook, depth] = [register(), 0];
  node.prototype.load = function (path) {
    if (depth++ === 0) hook.deregister();
    try {
      return loadRequired.call(this, path);
    } finally {
      if (--depth === 0) hook = register();
    }
  };
}

/** A plugin of Bun's must load every file that its filter matches, so that leaves out packages. */
function hookBun(bun: Bun, packages: ReadonlyArray<string>, transform: Transform): void {
  const names = packages.map((name) =>
    name.replaceAll(".", "\\.").replace("*", "[^\\\\/]+").replace(/(?<=^@[^/]+)\//, "[\\\\/]")
  );
  const inPackage = names.map((name) => `|.*node_modules[\\\\/]${name}[\\\\/]`).join("");
  const filter = new RegExp(`^(${inPackage})(?!.*node_modules).*${SCRIPT.source}`);
  bun.plugin({
    name: "whittle",
    setup: (builder) =>
      builder.onLoad({ filter }, ({ path }) => {
        // Bun allows JSX in a .js file.
        const loader = /\.[cm]?ts$/.test(path) ? "ts" : path.endsWith(".tsx") ? "tsx" : "jsx";
        const source = readFileSync(path, "utf8");
        const language = loader === "jsx" && !/<\/|\/>/.test(source) ? "js" : loader;
        return { contents: transform(source, path, language), loader };
      }),
  });
}

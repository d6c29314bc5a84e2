/** A Vite plugin that instruments the code under test, for Vitest. @module */
import { fileURLToPath } from "node:url";
import { instrument, isInstrumented, orLeaveAlone } from "./instrument/instrument.ts";
import { packageNames, packagesFromEnvironment, selection } from "./instrument/selection.ts";
import type { SourceMap } from "./instrument/source_map.ts";
import { openRecord } from "./record.ts";
import { expectOptions } from "../usage.ts";

/**
 * The options of {@link whittle}.
 *
 * @example
 * ```ts ignore
 * import type { PluginOptions } from "@whittle/check/vite";
 *
 * const options: PluginOptions = { instrument: ["yaml"] };
 * ```
 */
export interface PluginOptions {
  /** Packages to instrument besides the project's own files and those in `WHITTLE_INSTRUMENT`. */
  readonly instrument?: ReadonlyArray<string> | undefined;
}

/**
 * A Vite plugin. Its hooks are left out of the type, so that it suits every version of Vite.
 * @ignore
 */
interface Plugin {
  /** Always "whittle". */
  readonly name: string;
}

/** The parts of Vitest's configuration that the plugin changes. */
interface Config {
  test?: {
    setupFiles?: string | Array<string>;
    server?: { deps?: { inline?: true | Array<string | RegExp> } };
  };
}

const SCRIPT = /\.([cm]?[jt]sx?|vue|svelte)$/;

// Vitest runs this file again in each worker, as a setup file, to make the record there.
openRecord();

/**
 * Instruments the project's own files when Vitest runs them, so that every check is guided by
 * coverage. It does nothing in `vite build` or in the development server.
 *
 * @example
 * ```ts ignore
 * import { whittle } from "@whittle/check/vite";
 *
 * export default { plugins: [whittle({ instrument: ["yaml"] })] };
 * ```
 */
export function whittle(options: PluginOptions = {}): Plugin {
  expectOptions("whittle", options, ["instrument"]);
  const named = packageNames("instrument", options.instrument ?? []);
  const packages = [...named, ...packagesFromEnvironment()];
  const entry = fileURLToPath(import.meta.url);
  const isSelected = selection(entry, packages);
  const noted = new Set<string>();
  const plugin = {
    name: "whittle",
    // By then, other plugins have compiled every language to JavaScript.
    enforce: "post",
    apply: (_: unknown, { mode }: { mode: string }) => mode === "test" || isUnderVitest(),

    config(config: Config): void {
      const test = config.test ??= {};
      test.setupFiles = [entry, ...[test.setupFiles ?? []].flat()];
      // Vitest leaves a package to Node, and so to no plugin, unless it is listed here.
      const deps = (test.server ??= {}).deps ??= {};
      if (deps.inline === true || packages.length === 0) return;
      const folders = packages.map((name) => name.replaceAll(".", "\\.").replace("*", "[^/]+"));
      deps.inline = [...deps.inline ?? [], new RegExp(`/node_modules/(${folders.join("|")})/`)];
    },

    transform(this: { getCombinedSourcemap(): SourceMap }, source: string, id: string) {
      const path = id.replace(/\?.*/, "");
      if (id.startsWith("\0") || !SCRIPT.test(path) || !isSelected(path)) return undefined;
      // `whittle fuzz` adds the plugin to a configuration that may have it already.
      if (isInstrumented(source)) return undefined;
      return orLeaveAlone(path, noted, () => {
        const { text } = instrument(source, path, "js", this.getCombinedSourcemap());
        return { code: text.toString(), map: text.generateMap({ hires: "boundary" }) };
      });
    },
  };
  return plugin;
}

const isUnderVitest = (): boolean =>
  (globalThis as { process?: { env: Record<string, unknown> } }).process?.env.VITEST !== undefined;

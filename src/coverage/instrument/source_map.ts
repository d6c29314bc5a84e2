/** Keeps a file's source map true after text has been inserted into its lines. @module */
import { decode, encode, type SourceMapMappings } from "@jridgewell/sourcemap-codec";
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { mayAccess } from "../../host/permissions.ts";
import type { Insertion } from "./insertions.ts";

/** The fields of a source map that are read here. */
export interface SourceMap {
  readonly mappings: string;
  readonly sources: ReadonlyArray<string | null>;
  readonly sourceRoot?: string | undefined;
}

const COMMENT = "//# sourceMappingURL=";

/** A map, and whether the file was compiled as it was loaded, so that the map leads to its text. */
export interface Linked {
  readonly map: SourceMap;
  readonly isInline: boolean;
}

/** The map that the last line of `source` names. One that cannot be read counts as none. */
export function linkedMap(source: string, path: string): Linked | undefined {
  const start = source.lastIndexOf(COMMENT);
  const link = source.slice(start + COMMENT.length).trim();
  if (start < 0 || /\s/.test(link)) return undefined;
  const isInline = link.startsWith("data:");
  const file = resolve(dirname(path), isInline ? "" : link);
  if (!isInline && !mayAccess("read", file)) return undefined;
  try {
    const bytes = isInline ? Buffer.from(link.split(",")[1], "base64") : readFileSync(file);
    const map: SourceMap = JSON.parse(bytes.toString());
    if (typeof map.mappings !== "string") return undefined;
    if (isInline) return { map, isInline };
    // The map will be inlined, and its sources are relative to where it was.
    const base = pathToFileURL(file);
    const sources = map.sources.map((name) => new URL(`${map.sourceRoot ?? ""}${name}`, base).href);
    return { map: { ...map, sources, sourceRoot: undefined }, isInline };
  } catch {
    return undefined;
  }
}

/** The comment that holds `map`, with its columns moved past the insertions. */
export function shiftedComment(
  map: SourceMap,
  source: string,
  insertions: ReadonlyArray<Insertion>,
): string {
  const lines = decode(map.mappings);
  const starts = [0, ...Array.from(source.matchAll(/\r\n?|[\n\u2028\u2029]/g), endOf)];
  let next = 0;
  lines.forEach((segments, line) => {
    while (insertions[next]?.position < starts[line]) next++;
    let shift = 0;
    for (const segment of segments) {
      while (insertions[next]?.position <= starts[line] + segment[0]) {
        shift += insertions[next++].text.length;
      }
      segment[0] += shift;
    }
  });
  const json = JSON.stringify({ ...map, mappings: encode(lines) });
  return `${COMMENT}data:application/json;base64,${Buffer.from(json).toString("base64")}`;
}

const endOf = (match: RegExpExecArray): number => match.index + match[0].length;

/** A line, counted from 1, and a column, counted from 0. */
type Position = readonly [line: number, column: number];

/** Finds the position in the original text that `map` gives for one in the compiled text. */
export function originalPositions(map: SourceMap): (position: Position) => Position {
  const lines: SourceMapMappings = decode(map.mappings);
  return ([line, column]) => {
    for (let at = Math.min(line, lines.length) - 1; at >= 0; at--) {
      const mapped = lines[at].filter((segment) => segment.length > 1);
      const segment = mapped.findLast(([start]) => at < line - 1 || start <= column) ?? mapped[0];
      if (segment !== undefined) return [segment[2]! + 1, segment[3]!];
    }
    return [1, 0];
  };
}

/** The strategies that a search starts with. @module */
import type { Tree } from "../../tree/tree.ts";
import type { Session } from "../run/session.ts";
import { installedGuide } from "./guide.ts";
import { blind, type Strategy } from "./strategy.ts";

/** In the order in which they are asked. `seeds` are the passing trees of the option `from`. */
export function strategiesFor({ settings }: Session, seeds: ReadonlyArray<Tree>): Array<Strategy> {
  const guided = installedGuide()?.strategy(settings, seeds);
  return guided === undefined ? [blind] : [guided, blind];
}

/** The strategies that a search starts with. @module */
import type { Tree } from "../../tree/tree.ts";
import type { Session } from "../run/session.ts";
import { blind, type Strategy } from "./strategy.ts";

/** In the order in which they are asked. `seeds` are the trees of the option `from`. */
export const strategiesFor = (
  _session: Session,
  _seeds: ReadonlyArray<Tree>,
): Array<Strategy> => [blind];

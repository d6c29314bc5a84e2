import type { RealBug } from "../bug.ts";
import { caches } from "./caches.ts";
import { diffs } from "./diffs.ts";
import { formats } from "./formats.ts";
import { numbers } from "./numbers.ts";

export const unseen: readonly RealBug[] = [formats, diffs, numbers, caches].flat();

import type { RealBug } from "../bug.ts";
import { codecs } from "./codecs.ts";
import { collections } from "./collections.ts";
import { dates } from "./dates.ts";
import { diffs } from "./diffs.ts";
import { formats } from "./formats.ts";
import { numbers } from "./numbers.ts";

export const unseen: readonly RealBug[] = [formats, codecs, diffs, numbers, dates, collections]
  .flat();

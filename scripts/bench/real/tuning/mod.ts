import type { RealBug } from "../bug.ts";
import { formats } from "./formats.ts";
import { units } from "./units.ts";

export const tuning: readonly RealBug[] = [...formats, ...units];

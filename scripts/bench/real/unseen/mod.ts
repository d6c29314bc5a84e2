import type { RealBug } from "../bug.ts";
import { formats } from "./formats.ts";

export const unseen: readonly RealBug[] = [...formats];

/** The former name of rng.ts, until its importers have moved. @module */
export { freshSeed, mix, mixKey, Rng as Dice } from "./rng.ts";

/** The old place of the generators in data.ts. @module */
export * from "./data.ts";

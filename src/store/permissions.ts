/** Moved to src/host. @module */
export * from "../host/permissions.ts";

/**
 * Instruments the code under test, so that every check in the process is guided by coverage. It
 * covers the project's own files, and the packages that `WHITTLE_INSTRUMENT` names, separated by
 * commas. It must be loaded before them:
 *
 * ```sh
 * node --import @whittle/check/register --test
 * deno test --preload npm:@whittle/check/register
 * bun test --preload @whittle/check/register
 * ```
 *
 * @module
 */
import { installHooks } from "./hooks.ts";
import { openRecord } from "./record.ts";

openRecord();
installHooks(import.meta.url);

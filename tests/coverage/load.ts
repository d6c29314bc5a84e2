/** Runs source text with probes, in this test file's own thread. */
import { instrumentForRuntime } from "../../src/coverage/instrument/instrument.ts";
import { openRecord } from "../../src/coverage/record.ts";

export const { trace } = openRecord();

let count = 0;

export const instrumented = (source, language = "js") =>
  instrumentForRuntime(source, `/project/file${count++}.${language}`, language);

/** The value of an expression, such as a function, with probes in it. */
export const load = (expression) => new Function(instrumented(`return (${expression});`))();

// One process, so that the package is built once.
import "./package_test.js";
import "./runtimes_test.js";
import "./runners_test.js";
import "./verdict_test.js";
import "./coverage_test.js";
import "./fuzz_test.js";

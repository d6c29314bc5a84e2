// Prints how many milliseconds it takes to import the module at the URL that is its argument.
import process from "node:process";

const start = performance.now();
await import(process.argv[2]);
console.log(JSON.stringify(performance.now() - start));

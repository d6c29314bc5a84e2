// matrix/runners_test.js puts the imports of a runner on this line.
test("kills its process", Gen.int({ min: 4000, max: 4003 }), (n) => {
  if (n === 4003) globalThis.process.kill(globalThis.process.pid, "SIGKILL");
});

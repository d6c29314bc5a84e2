// matrix/runners_test.js puts the imports of a runner on this line.
test("an assertion fails", Gen.int(), (n) => {
  console.log(`saw ${n}.`);
  if (n >= 70_000 + 7) throw new RangeError("too big");
}, { captureOutput: true });

test(
  "a promise of false fails",
  Gen.int(),
  (n) => Promise.resolve(n < 80_000 + 8),
);

let steps = 0;
const pause = () => new Promise((resolve) => setTimeout(resolve, 20));
test("a slow test is stopped", () => pause().then(() => void steps++), {
  runs: 1e6,
  testTimeout: 100,
});

test("its check does not run on", () => {
  const before = steps;
  return pause().then(pause).then(pause).then(() => steps <= before + 1);
}, { runs: 3 });

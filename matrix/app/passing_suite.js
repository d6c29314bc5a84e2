// matrix/runners_test.js puts the imports of a runner on this line.
let [cases, isOpen] = [0, false];

test("WHITTLE_RUNS sets the number of cases", Gen.int(), () => void cases++);
test("it did", () => cases === 7);
test.skip("a skipped test does not run", () => false);

test.each([[0, 5], [10, 15]])(
  "from %d to %d",
  Gen.int({ min: 0, max: 5 }),
  (min, max, n) => {
    return min + n <= max;
  },
);

const hooked = test.withOptions({
  beforeEach: () => Promise.resolve().then(() => isOpen = !isOpen),
  afterEach: () => isOpen = false,
});
hooked(
  "hooks run around each case",
  Gen.string(),
  Gen.anything(),
  () => isOpen,
);

test(
  "values of the runner's realm are taken",
  Gen.date({ min: new Date(0) }),
  Gen.stringMatching(/^a$/),
  (date, text) => {
    return date instanceof Date && date >= 0 && text === "a";
  },
);

test("./fc is synchronous", () => {
  const { counterexample } = fc.check(
    fc.property(fc.array(fc.nat()), (all) => all.every((n) => n < 9)),
  );
  return String(counterexample) === "9";
}, { runs: 1 });

test(
  "./fc waits",
  () => fc.assert(fc.asyncProperty(fc.scheduler(), fc.json(), (s) => s.waitAll())),
  { runs: 1 },
);

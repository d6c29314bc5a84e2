// matrix/runners_test.js puts the imports of a runner on this line.
const above = (min) => Gen.int({ min, max: min + 3 });
const options = { timeout: 400, seed: 1, runs: 10 };

test("loops after an await", above(1000), async (n) => {
  await n;
  while (n > 1001);
}, options);

test("loops after a timer", above(2000), async (n) => {
  await new Promise((resolve) => setTimeout(resolve, 1));
  while (n > 2001);
}, options);

test("leaves a rejection", above(3000), (n) => void (n > 3001 && Promise.reject(n)), options);

/** Big integers, money and printed numbers. */

import { int, tuple } from "../../shape.ts";
import { bug, law } from "../bug.ts";

const shiftsAsBigintDoes = law(
  ({ bigint }) => tuple(bigint, int(0, 100)),
  (JSBI, [a, bits]) =>
    JSBI.signedRightShift(JSBI.BigInt(`${a}`), JSBI.BigInt(bits)).toString() ===
      `${a >> BigInt(bits)}`,
);

const sharesAddUp = law(() => tuple(int(), int(1, 10)), (currency, [cents, count]) => {
  const shares: { intValue: number }[] = currency(cents / 100).distribute(count);
  return shares.reduce((sum, share) => sum + share.intValue, 0) === cents;
});

const roundsHalfUp = law(
  () => int(0),
  (currency, n) => currency(n / 10_000).intValue === Math.floor((n + 50) / 100),
);

const staysBelowTheNextUnit = law(() => int(0), (filesize, n) => parseFloat(filesize(n)) < 1024);

const wholeBytesAreExact = law(
  () => int(0),
  ({ default: pretty }, n) => {
    const text = pretty(n, { binary: true });
    return !text.endsWith(" B") || text === `${n} B`;
  },
);

export const numbers = [
  bug(
    "jsbi: a right shift that rounds into a new digit loses it",
    ["3.1.5", "3.1.6"],
    shiftsAsBigintDoes,
    [1n - 2n ** 64n, 32],
  ),
  bug("currency.js: shares of a small debt have the wrong sign", ["1.1.0", "1.1.1"], sharesAddUp, [
    -1,
    2,
  ]),
  bug("currency.js: some halves round down", ["1.1.1", "1.1.2"], roundsHalfUp, 1450),
  bug("currency.js: an amount just below a half rounds up", ["1.1.4", "1.2.1"], roundsHalfUp, 46),
  bug(
    "filesize: a size that rounds up prints as 1024 KB",
    ["4.2.0", "4.2.1"],
    staysBelowTheNextUnit,
    1048571,
  ),
  bug(
    "pretty-bytes: sizes from 1001 to 1023 bytes are rounded",
    ["7.0.0", "7.0.1"],
    wholeBytesAreExact,
    1001,
  ),
];

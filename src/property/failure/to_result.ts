/** Puts what a check found into a result, with its report. @module */
import {
  describeFailure,
  describeReplay,
  describeShrinking,
  titled,
} from "../../report/failure.ts";
import { keepCallers } from "../../report/stack.ts";
import { counted, indent, lines, paragraphs, percent, printValues } from "../../report/text.ts";
import { escapeLine, quote } from "../../value/escape.ts";
import type { Remark } from "../../value/print.ts";
import type { Share } from "../search/label_counts.ts";
import type { Counterexample, Finding } from "./finding.ts";
import type { Failed } from "../run/outcome.ts";
import type {
  Failure,
  Falsified,
  Flaky,
  Passed,
  Result,
  Summary,
  Uncovered,
} from "../api/result.ts";
import type { Rate } from "./repetition.ts";
import type { Search } from "../search/search.ts";
import type { Session } from "../run/session.ts";
import { hasFailed, isGeneratorError, type Trial } from "../run/trial.ts";

type Counts = Omit<Summary, "report">;

const failureOf = ({ draws, outcome: { how, error, cause } }: Trial<Failed>): Failure => ({
  counterexample: draws.values,
  error: how === "error" ? error : keepCallers(error),
  ...cause && { cause },
});

const describe = (trial: Trial<Failed>, remarks?: ReadonlyArray<Remark>): string =>
  describeFailure({
    ...failureOf(trial),
    remarks,
    source: isGeneratorError(trial) ? "A generator failed" : trial.outcome.source,
    output: trial.readings?.output ?? [],
    sections: trial.readings?.sections ?? [],
    notes: [...trial.recording.notes, ...trial.readings?.notes ?? []],
  });

const casesOf = ({ runs, seed }: Counts): string => `${counted(runs, "case")} (seed ${seed})`;

/** Without a `search`, the check ended on a case that it knew in advance. */
export function toResult(session: Session, finding: Finding, search?: Search): Result {
  const seed = ("seed" in finding ? finding.seed : undefined) ?? session.settings.seed;
  const wasRun = finding._tag !== "Stale" || finding.trial !== undefined;
  const counts = {
    seed,
    runs: search?.runs ?? Number(wasRun),
    discards: search?.discards.count ?? 0,
  };
  const result = conclude(session, finding, counts, search!);
  return { ...result, report: paragraphs(result.report, lines(...session.warnings)) };
}

function conclude(session: Session, finding: Finding, counts: Counts, search: Search): Result {
  switch (finding._tag) {
    case "Falsified":
      return falsified(session, finding, counts);
    case "Stale": {
      const { why, trial } = finding;
      const report = paragraphs(
        `Stale (seed ${counts.seed}): ${why}\nRemove the token to search again.`,
        titled(
          "It now reads as this failure",
          trial && hasFailed(trial) ? indent(describe(trial)) : "",
        ),
      );
      return { _tag: "Stale", ...counts, report };
    }
    case "Exhausted": {
      const report = `Gave up after ${casesOf(counts)} and ${search.discards.summary}`;
      return { _tag: "Exhausted", ...counts, report };
    }
    default:
      for (const text of search.untested()) session.warn(text);
      return unbroken(session, search, counts, finding._tag === "OutOfTime");
  }
}

function falsified(session: Session, found: Counterexample, counts: Counts): Falsified | Flaky {
  const { origin, first, last, steps, remarks, others, rate } = found;
  const { seed } = counts;
  const [replay, original] = [session.tokenOf(found.tree, seed), first.draws.values];
  const how = origin === undefined
    ? `after ${casesOf(counts)} and`
    : `by ${origin} (seed ${seed}),`;
  const describeOther = (other: Trial<Failed>): string => {
    const token = describeReplay(session.tokenOf(other.recording.tree, seed), seed);
    return titled("Another failure", indent(paragraphs(describe(other), token)));
  };
  const report = paragraphs(
    lines(
      `${rate ? "Flaky" : "Falsified"} ${how} ${counted(steps.length, "shrink step")}` +
        (rate ? `: ${describeRate(rate)}` : ""),
      session.settings.verbose ? describeShrinking(printValues(original), steps) : "",
      describe(last, remarks),
    ),
    describeReplay(replay, seed),
    ...others.map(describeOther),
  );
  const common = { ...counts, ...failureOf(last), replay, original, report, shrinks: steps.length };
  return rate
    ? { _tag: "Flaky", ...common, rate: rate.failures / rate.runs }
    : { _tag: "Falsified", ...common, others: others.map(failureOf) };
}

const describeRate = ({ failures, runs }: Rate): string =>
  `${failures === 1 ? "the failure did not repeat, so " : ""}this case failed in ${failures} of ` +
  `${runs} runs (${percent(failures / runs)})`;

function unbroken(
  session: Session,
  search: Search,
  counts: Counts,
  isOutOfTime: boolean,
): Passed | Uncovered {
  const { runs, labels, score } = search;
  const shares = labels.shares(runs);
  // A share that is surely too low ends the search while others are in doubt, and alone is named.
  const low = shares.filter(({ isMet }) => !isMet);
  const unmet = low.some(({ isSure }) => isSure) ? low.filter(({ isSure }) => isSure) : low;
  const doubts = unmet.length > 0 ? unmet : shares.filter((share) => !share.isSure);
  const describeDoubt = ({ label, observed, required, isSure }: Share): string =>
    describeShare(label, observed, required) + (isSure ? "" : "; too few cases ran to be sure");
  const report = lines(
    [
      `${unmet.length > 0 ? "Uncovered after" : "Passed"} ${casesOf(counts)}`,
      counts.discards > 0 ? `, with ${counts.discards} more discarded` : "",
      isOutOfTime ? ", when timeLimit ended the search" : "",
      score === undefined ? "" : `; the highest score was ${score}`,
    ].join(""),
    ...doubts.map(describeDoubt),
    session.runner.definition.describeLabels?.(labels.counts) ??
      describeShares(labels.counts, runs),
  );
  const common = { ...counts, labels: Object.fromEntries(labels.counts), report };
  if (unmet.length === 0) {
    return { _tag: "Passed", ...common, ...score !== undefined && { score } };
  }
  const uncovered = unmet.map(({ label, observed, required }) => ({ label, observed, required }));
  return { _tag: "Uncovered", ...common, uncovered };
}

const MAX_ROWS = 30;

/** A row for each label, the commonest first. */
function describeShares(counts: ReadonlyMap<string, number>, cases: number): string {
  const sorted = [...counts].sort(([a, m], [b, n]) => n - m || (a < b ? -1 : 1));
  const rows = sorted.slice(0, MAX_ROWS).map(([label, count]) =>
    `${(100 * count / cases).toFixed(1).padStart(7)}%  ${escapeLine(label.slice(0, 200))}`
  );
  const left = sorted.length - rows.length;
  return lines(...rows, left > 0 ? `  ... and ${counted(left, "more label")}` : "");
}

/** A share that was asked for, beside the one that was seen. */
const describeShare = (label: string, observed: number, required: number): string =>
  `${quote(label)} was in ${percent(observed)} of the cases, and ${percent(required)} is required`;

// Counts and geometric means over a run. `problems` holds each problem's list of records.
import { figure, formatTable } from '../table.mjs';
import { isNear } from './score.mjs';

/** A problem is slow if the reference solver takes this long, warm. */
const SLOW_SECONDS = 0.1;
const MEGABYTE = 1e6;

const isSolved = ({ outcome }) => outcome === 'solved';

/** A solver's seconds on a problem, if it solved it. */
export function secondsOf(records, solver, field = 'warmSeconds') {
  return records.find((record) => record.solver === solver && isSolved(record))?.[field];
}

/** The peer's time over the subject's, on the problems that both solve. */
function speedUp(problems, subject, peer, field) {
  const logarithms = problems
    .map((records) =>
      Math.log(secondsOf(records, peer, field) / secondsOf(records, subject, field)),
    )
    .filter(Number.isFinite);
  const total = logarithms.reduce((sum, logarithm) => sum + logarithm, 0);
  return { mean: Math.exp(total / logarithms.length), count: logarithms.length };
}

function tally(records, solver) {
  const own = records.filter((record) => record.solver === solver);
  const named = (outcome) =>
    own.filter((record) => record.outcome === outcome).map(({ problem }) => problem);
  const peaks = own.map(({ peakBytes }) => peakBytes).filter(Number.isFinite);
  peaks.sort((first, second) => first - second);
  const middle = (peaks.length - 1) / 2;
  return {
    solver,
    solved: named('solved'),
    wrong: named('wrong'),
    unsolved: named('unsolved'),
    medianPeak: (peaks[Math.floor(middle)] + peaks[Math.ceil(middle)]) / 2,
    largestPeak: peaks.at(-1),
  };
}

function isDisputed(records) {
  const objectives = records.filter(isSolved).map(({ objective }) => objective);
  const known = objectives.filter(Number.isFinite);
  return known.length > 1 && !isNear(Math.max(...known), Math.min(...known));
}

/** The first solver of the records is the subject, with which the others are compared. */
export function summarise(problems, reference) {
  const solvers = problems[0].map(({ solver }) => solver);
  const [subject, ...peers] = solvers;
  const slow = problems.filter((records) => secondsOf(records, reference) >= SLOW_SECONDS);
  return {
    subject,
    reference,
    total: problems.length,
    tallies: solvers.map((solver) => tally(problems.flat(), solver)),
    speedUps: peers.map((peer) => ({
      peer,
      warm: speedUp(problems, subject, peer, 'warmSeconds'),
      warmSlow: speedUp(slow, subject, peer, 'warmSeconds'),
      cold: speedUp(problems, subject, peer, 'coldSeconds'),
      coldSlow: speedUp(slow, subject, peer, 'coldSeconds'),
    })),
    disputed: problems.filter(isDisputed).map(([{ problem }]) => problem),
    reused: problems.flat().filter(({ reused }) => reused).length,
  };
}

function formatCounts({ total, tallies }) {
  const rows = tallies.map(({ solver, solved, wrong, unsolved, medianPeak, largestPeak }) => [
    solver,
    ...[solved, wrong, unsolved].map(({ length }) => length),
    ...[medianPeak, largestPeak].map((bytes) => figure(bytes / MEGABYTE)),
  ]);
  const counts = [`Solved of ${total}`, 'Wrong', 'Unsolved'];
  return formatTable(['Solver', ...counts, 'Median peak, MB', 'Largest peak, MB'], rows);
}

function formatSpeedUps({ subject, reference, speedUps }) {
  const cell = ({ mean, count }) => (count > 0 ? `${figure(mean)}× (${count})` : '-');
  const rows = speedUps.map(({ peer, warm, warmSlow, cold, coldSlow }) => [
    peer,
    ...[warm, warmSlow, cold, coldSlow].map(cell),
  ]);
  return [
    `The peer's time over that of ${subject}, so above 1× ${subject} is faster: geometric means over`,
    `the problems that both solve (their number). Slow: ${reference} takes ${1000 * SLOW_SECONDS} ms or more.\n`,
    formatTable(['Peer', 'Warm', 'Warm, slow', 'Cold', 'Cold, slow'], rows),
  ].join('\n');
}

export function formatSummary(summary) {
  const { tallies, speedUps, disputed, reused } = summary;
  const lists = [
    ...tallies.flatMap(({ solver, wrong, unsolved }) => [
      [`Wrong, ${solver}`, wrong],
      [`Unsolved, ${solver}`, unsolved],
    ]),
    ['Accepted objectives differ on', disputed],
  ];
  return [
    formatCounts(summary),
    ...(speedUps.length > 0 ? [formatSpeedUps(summary)] : []),
    ...lists
      .filter(([, names]) => names.length > 0)
      .map(([label, names]) => `${label}: ${names.join(', ')}\n`),
    ...(reused > 0 ? [`Long solves of peers taken from an earlier run: ${reused}\n`] : []),
  ].join('\n');
}

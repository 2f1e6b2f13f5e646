// A run of related QPs, each stated by `problem.update` or afresh by `qp(data)`.
import { createSolver, qp } from 'proxloop';
import { controlProgram, portfolioProgram } from './programs.mjs';
import { figure, formatTable } from './table.mjs';
import { bestSecondsInTurns } from './timing.mjs';

const SOLVES = 10;
const OPTIONS = { tolerance: { absolute: 1e-8, relative: 1e-9 } };
const SAME_OBJECTIVE = 1e-6;

const control = (masses, horizon) => ({
  name: `MPC, ${masses} masses, horizon ${horizon}`,
  draw: (seed) => controlProgram({ masses, horizon }, seed),
  changes: [
    ['lower', 'upper'],
    ['lower', 'upper', 'A'],
  ],
});

const portfolio = (assets, factors) => ({
  name: `Portfolio, ${assets} assets, ${factors} factors`,
  draw: (seed) => portfolioProgram({ assets, factors }, seed),
  changes: [['q'], ['q', 'P', 'A']],
});

function checkAgreement(name, freshResults, updatedResults) {
  freshResults.forEach((fresh, index) => {
    const updated = updatedResults[index];
    const allowed = SAME_OBJECTIVE * Math.max(1, Math.abs(fresh.objective));
    const solved = fresh.status === 'solved' && updated.status === 'solved';
    if (!solved || !(Math.abs(fresh.objective - updated.objective) <= allowed)) {
      throw new Error(
        `${name}: a fresh solve ended as ${fresh.status} at ${fresh.objective}, and a re-solve as ${updated.status} at ${updated.objective}.`,
      );
    }
  });
}

function row({ name, draw }, fields) {
  const data = draw(1);
  const changes = Array.from({ length: SOLVES }, (_, index) => {
    const drawn = draw(index + 2);
    return Object.fromEntries(fields.map((field) => [field, drawn[field]]));
  });
  const solver = createSolver();
  let problem = qp(data);
  const afresh = () => changes.map((change) => solver.solve(qp({ ...data, ...change }), OPTIONS));
  const byUpdate = () =>
    changes.map((change) => {
      problem = problem.update(change);
      return solver.solve(problem, OPTIONS);
    });
  checkAgreement(name, afresh(), byUpdate());
  const [fresh, updated] = bestSecondsInTurns([afresh, byUpdate]);
  const milliseconds = [fresh, updated].map((seconds) => figure((1000 * seconds) / SOLVES));
  const speedUp = `${(fresh / updated).toFixed(2)}×`;
  return [`${name}: new ${fields.join(', ')}`, data.q.length, ...milliseconds, speedUp];
}

export function run() {
  const families = [control(4, 10), control(12, 40), portfolio(100, 10), portfolio(1000, 30)];
  console.log(`Wall-clock time for one solve in a run of ${SOLVES}; warm, in turns.\n`);
  console.log(
    formatTable(
      ['Problem', 'Variables', 'qp(data), ms', 'update, ms', 'Speed-up'],
      families.flatMap((family) => family.changes.map((fields) => row(family, fields))),
    ),
  );
}

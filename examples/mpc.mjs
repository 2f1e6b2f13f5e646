// Model predictive control of a chain of masses and springs. At each tick only the initial state
// changes, so `update` keeps the ordering, the analysis and the buffers, and the last plan is the start.
import { createSolver, qp } from 'proxloop';

const MASSES = 4;
const STATES = 2 * MASSES;
const HORIZON = 20;
const TICK = 0.2;
const LARGEST_FORCE = 0.5;

/** The next positions and velocities. The one force acts on the first mass. */
function advance(state, force) {
  const velocities = state.slice(MASSES).map((velocity, mass) => {
    const right = mass + 1 < MASSES ? state[mass + 1] : 0;
    const springs = (state[mass - 1] ?? 0) - 2 * state[mass] + right;
    return velocity + TICK * (springs + (mass === 0 ? force : 0));
  });
  return [...velocities.map((velocity, mass) => state[mass] + TICK * velocity), ...velocities];
}

// The variables are, for each stage, its force and then the state that follows.
const STAGE = 1 + STATES;
const size = HORIZON * STAGE;
const rest = new Array(STATES).fill(0);
const A = { shape: [HORIZON * STATES, size], rows: [], columns: [], values: [] };

function addColumn(stage, column, entries) {
  entries.forEach((value, row) => {
    if (value !== 0) {
      A.rows.push(stage * STATES + row);
      A.columns.push(column);
      A.values.push(value);
    }
  });
}

// Each stage's rows say: advance(previous state, force) - state = 0.
for (let stage = 0; stage < HORIZON; stage++) {
  addColumn(stage, stage * STAGE, advance(rest, 1));
  for (let entry = 0; entry < STATES; entry++) {
    const column = stage * STAGE + 1 + entry;
    addColumn(stage, column, rest.with(entry, -1));
    if (stage + 1 < HORIZON) {
      addColumn(stage + 1, column, advance(rest.with(entry, 1), 0));
    }
  }
}

/** The measured state enters through the right side of the first stage's rows. */
function rowsFor(state) {
  const rightSide = new Float64Array(HORIZON * STATES);
  rightSide.set(advance(state, 0).map((value) => -value));
  return { lower: rightSide, upper: rightSide };
}

const variables = Array.from({ length: size }, (_, index) => index);
const isForce = (index) => index % STAGE === 0;
const weights = variables.map((index) => (isForce(index) ? 0.1 : 1));
const controller = qp({
  P: { shape: [size, size], rows: variables, columns: variables, values: weights },
  q: new Float64Array(size),
  A,
  xLower: variables.map((index) => (isForce(index) ? -LARGEST_FORCE : null)),
  xUpper: variables.map((index) => (isForce(index) ? LARGEST_FORCE : null)),
});

const solver = createSolver();
const log = [];
let state = rest.with(0, 1.5).with(2, -1);
let plan;
for (let tick = 0; tick <= 120; tick++) {
  plan = solver.solve(controller.update(rowsFor(state)), { start: plan });
  if (plan.status !== 'solved') {
    throw new Error(`Tick ${tick}: ${plan.message}`);
  }
  if (tick % 15 === 0) {
    const distance = Number(Math.hypot(...state).toFixed(4));
    const force = Number(plan.x[0].toFixed(4));
    log.push({ tick, 'distance from rest': distance, force, iterations: plan.iterations.outer });
  }
  state = advance(state, plan.x[0]);
}
console.table(log);

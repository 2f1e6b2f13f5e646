// Sends a run to a logger. Events are plain data, so any logger will do; this one is pino.
import pino from 'pino';
import { createSolver, lasso } from 'proxloop';

const logger = pino({ level: process.env.LOG_LEVEL ?? 'info', base: undefined });
const solver = createSolver({ preset: 'defbal' });

solver.on('start', ({ problem, tolerance }) => logger.info({ problem, tolerance }, 'started'));
solver.on('outer', ({ iteration, objective, residuals, stepSizes }) =>
  logger.info({ iteration, objective, residuals, stepSizes }, 'outer step'),
);
// An event costs nothing until someone listens, so listen only at a level that will be written.
if (logger.isLevelEnabled('debug')) {
  solver.on('inner', (event) => logger.debug(event, 'inner step'));
}
solver.on('warning', ({ message }) => logger.warn(message));
solver.on('end', ({ result, seconds }) => logger.info({ status: result.status, seconds }, 'ended'));

const X = [
  [1, 0, 0.6],
  [0, 1, 0.8],
];
solver.solve(lasso({ X, y: [0.8, 0.6], lambda: 0.096 }));

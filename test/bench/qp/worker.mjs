// The child process of one npm solver. It says when it is ready, then answers each data file sent.
//
// A module in solvers/ exports `load(settings)`, which gives `prepare(data)`. That puts the data
// into the solver's own input format, untimed, and returns the solve to be timed.
import { existsSync, readFileSync } from 'node:fs';
import { readData, timeOnce, timeRepeatedly } from './protocol.mjs';

const PROCESS_STATUS = '/proc/self/status';

function peakBytes() {
  // On Linux `maxRSS` begins at the size of the parent, which holds whole problems.
  const kibibytes = existsSync(PROCESS_STATUS)
    ? Number(/VmHWM:\s*(\d+)/.exec(readFileSync(PROCESS_STATUS, 'utf8'))?.[1])
    : process.resourceUsage().maxRSS;
  return 1024 * kibibytes;
}

/** Lets the engine optimise the solver, so that the first problems are as warm as the last. */
async function warmUp(prepare) {
  const { controlProgram, portfolioProgram } = await import('../programs.mjs');
  for (const size of [2, 4, 8]) {
    timeRepeatedly(prepare(controlProgram({ masses: size, horizon: 2 * size }, 1)));
    timeRepeatedly(prepare(portfolioProgram({ assets: 20 * size, factors: 5 * size }, 1)));
  }
}

const { name, warm, settings } = JSON.parse(process.argv[2]);
const { load } = await import(`./solvers/${name}.mjs`);
const prepare = await load(settings);
if (warm) {
  await warmUp(prepare);
}

process.on('message', (path) => {
  try {
    const { answer, seconds } = (warm ? timeRepeatedly : timeOnce)(prepare(readData(path)));
    const costs = warm
      ? { warmSeconds: seconds }
      : { coldSeconds: seconds, peakBytes: peakBytes() };
    process.send({ ...answer, ...costs });
  } catch (error) {
    process.send({ status: 'error', message: String(error?.message ?? error) });
  }
});
process.send({ status: 'ready' });

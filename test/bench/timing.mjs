/** Calls are batched until a sample lasts this long, far above the clock's resolution. */
const SHORTEST_SAMPLE_SECONDS = 0.01;

function secondsFor(work, calls) {
  const start = performance.now();
  for (let call = 0; call < calls; call++) {
    work();
  }
  return (performance.now() - start) / 1000;
}

/**
 * Wall-clock seconds for one call of the synchronous `work`: the best of `samples`, after at least
 * one call and `warmUpSeconds` in which the engine optimises it.
 */
export function bestSeconds(work, { samples = 5, warmUpSeconds = 0.1 } = {}) {
  let calls = 1;
  let spent = 0;
  do {
    const seconds = secondsFor(work, calls);
    spent += seconds;
    if (seconds < SHORTEST_SAMPLE_SECONDS) {
      calls *= 2;
    }
  } while (spent < warmUpSeconds);
  let best = Infinity;
  for (let sample = 0; sample < samples; sample++) {
    best = Math.min(best, secondsFor(work, calls) / calls);
  }
  return best;
}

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

/** `bestSeconds` for each of `works`. They take turns, so that a slow spell falls on all alike. */
export function bestSecondsInTurns(works, { rounds = 5 } = {}) {
  const best = works.map(() => Infinity);
  for (let round = 0; round < rounds; round++) {
    works.forEach((work, index) => {
      best[index] = Math.min(best[index], bestSeconds(work, { samples: 1 }));
    });
  }
  return best;
}

// Table 2 and Figure 1 of Yang, Luo and Lin, "Shadow-point enhanced inexact accelerated proximal
// gradient method with preserved convergence guarantees".
// Arguments: the side of the grid and the budget of Newton steps. `10 15000` is the paper's size.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readQaplib, toDense } from 'proxloop';
import { compare, gridInstance, lowRank, relaxation } from './spin-apg/experiment.mjs';

const absolute = (preset, power) => [`${preset}, p = ${power}`, { preset, criterion: { power } }];
const relative = (tau) => [`i-fista, tau = ${tau}`, { preset: 'i-fista', outer: { tau } }];

/** With Upsilon = 1: the KKT residual and the outer steps, at n = 100 after 15000 Newton steps. */
const TABLE_2 = [
  [...absolute('spin-apg', 1.1), 4.07e-5, 8308],
  [...absolute('spin-apg', 2.1), 9.61e-8, 7610],
  [...absolute('spin-apg', 3.1), 2.93e-7, 4241],
  [...absolute('o-ifb', 1.1), 2.2e-5, 11151],
  [...absolute('o-ifb', 2.1), 9.58e-8, 7676],
  [...absolute('o-ifb', 3.1), 2.87e-7, 4244],
  [...absolute('iapg-slb', 1.1), 2.21e-3, 14997],
  [...absolute('iapg-slb', 2.1), 4.87e-6, 11515],
  [...absolute('iapg-slb', 3.1), 1.94e-7, 9905],
  [...relative(0.1), 8.81e-7, 7694],
  [...relative(0.9), 2.21e-7, 5086],
];
/** The KKT residual at n = 500. */
const FIGURE_1 = { 'spin-apg': 9.9e-7, 'iapg-slb': 1.08e-6, 'o-ifb': 9.13e-7, 'i-fista': 1.01e-6 };

function instanceOf(side) {
  const file = join(process.env.PROXLOOP_DATA ?? '', 'qaplib', 'sko100a.dat');
  if (side !== 10 || !existsSync(file)) {
    return { name: `a generated ${side} by ${side} grid`, ...gridInstance(side, 1) };
  }
  const { A, B } = readQaplib(readFileSync(file), { file });
  return { name: 'sko100a', size: 100, A: toDense(A, 'A').values, B: toDense(B, 'B').values };
}

const short = (value) => value.toExponential(1);

export function run([side = 6, budget = 3000] = []) {
  [side, budget] = [Number(side), Number(budget)];
  if (![side, budget].every((count) => Number.isInteger(count) && count >= 2)) {
    throw new RangeError('expected the side of the grid and a budget, both whole and at least 2');
  }
  const instance = instanceOf(side);
  const program = relaxation(instance);
  const ours = {};
  const rows = TABLE_2.map(([name, config, kkt, outer]) => {
    const result = (ours[name] = compare(program, config, budget));
    const row = {
      'paper kkt': short(kkt),
      'our kkt': short(result.kkt),
      'paper Newton / outer': Number((15000 / outer).toFixed(2)),
      'our Newton / outer': Number((result.newton / result.outer).toFixed(2)),
      'our roundings': result.roundings,
    };
    return [name, row];
  });
  console.log(
    `Table 2. The paper: sko100a-f, 15000 Newton steps. Ours: ${instance.name}, ${budget}.`,
  );
  console.table(Object.fromEntries(rows));

  const kktOf = (preset, power) => ours[`${preset}, p = ${power}`].kkt;
  const claims = {
    'spin-apg rounds nothing': ours['spin-apg, p = 2.1'].roundings === 0,
    'it is as accurate as o-ifb, within a factor of 2':
      kktOf('spin-apg', 2.1) <= 2 * kktOf('o-ifb', 2.1),
    'p = 1.1 costs it a factor of 100': kktOf('spin-apg', 1.1) > 100 * kktOf('spin-apg', 2.1),
    'p = 1.1 costs iapg-slb a factor of 100': kktOf('iapg-slb', 1.1) > 100 * kktOf('iapg-slb', 3.1),
  };
  for (const [claim, holds] of Object.entries(claims)) {
    console.log(`${holds ? 'Reproduced' : 'NOT reproduced'}: ${claim}.`);
  }

  const size = Math.max(60, side * side);
  const second = lowRank(size, 1);
  const figures = Object.entries(FIGURE_1).map(([preset, kkt]) => [
    preset,
    { 'paper kkt': short(kkt), 'our kkt': short(compare(second, { preset }, budget).kkt) },
  ]);
  console.log(`\nFigure 1. The paper: n = 500, 15000 Newton steps. Ours: n = ${size}, ${budget}.`);
  console.table(Object.fromEntries(figures));
  console.log("The paper's running times are not compared.");
}

// A peer for the harness's tests: it prints the answer that a JSON file scripts for each problem.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';

const [script, file] = process.argv.slice(2);
const answer = JSON.parse(readFileSync(script, 'utf8'))[basename(file, '.qps')];
if (answer === 'hang') {
  setTimeout(() => {}, 60_000);
} else if (answer === 'crash') {
  console.error('out of luck');
  process.exit(3);
} else {
  console.log('A banner, to be ignored');
  console.log(typeof answer === 'string' ? answer : JSON.stringify(answer));
}

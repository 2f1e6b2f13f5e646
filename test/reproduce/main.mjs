// npm run reproduce -- NAME [arguments]: runs a paper's main experiment, from the file NAME.mjs here.
import { readdirSync } from 'node:fs';

const names = readdirSync(import.meta.dirname)
  .filter((file) => file.endsWith('.mjs') && file !== 'main.mjs')
  .map((file) => file.slice(0, -'.mjs'.length));
const [name, ...rest] = process.argv.slice(2);

if (names.includes(name)) {
  const { run } = await import(`./${name}.mjs`);
  await run(rest);
} else {
  console.error(`Usage: npm run reproduce -- NAME, where NAME is one of:\n  ${names.join('\n  ')}`);
  process.exitCode = 2;
}

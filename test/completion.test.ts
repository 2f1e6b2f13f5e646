// Asks TypeScript's language service what an editor would offer, on the built package's types.
import { join } from 'node:path';
import typescript from 'typescript';
import { expect, test } from 'vitest';

const file = join(import.meta.dirname, 'editor.ts');
let text = '';
let version = 0;
const service = typescript.createLanguageService({
  ...typescript.sys,
  useCaseSensitiveFileNames: () => true,
  getScriptFileNames: () => [file],
  getScriptVersion: (name) => String(name === file ? version : 0),
  getScriptSnapshot: (name) =>
    typescript.ScriptSnapshot.fromString(
      name === file ? text : (typescript.sys.readFile(name) ?? ''),
    ),
  getCompilationSettings: () => ({
    module: typescript.ModuleKind.NodeNext,
    strict: true,
    types: [],
  }),
  getDefaultLibFileName: typescript.getDefaultLibFilePath,
});

/** The completions at the `|` of a line. */
function offered(line) {
  const source = `import { createSolver } from 'proxloop';\n${line}`;
  text = source.replace('|', '');
  version++;
  const completions = service.getCompletionsAtPosition(file, source.indexOf('|'), {});
  return completions.entries.map(({ name }) => name);
}

test.each([
  ["createSolver({ preset: '|' })", 'defbal-auto', 'discriminant'],
  ["createSolver({ outer: '|' })", 'relative-error-alm', 'defbal'],
  ["createSolver({ inner: { use: '|' } })", 'lbfgs', 'discriminant'],
  ["createSolver({ inner: { use: 'lbfgs', | } })", 'memory', 'damping'],
  ["createSolver({ inner: { use: 'newton', criterion: '|' } })", 'relative', 'lbfgs'],
  ["createSolver({ criterion: { use: 'absolute', measure: '|' } })", 'gap', 'lbfgs'],
  ['createSolver({ stepSize: { | } })', 'relaxation', 'memory'],
  ["createSolver({ stepSize: { penalty: '|' } })", 'balanced', 'nesterov'],
  ["createSolver({ stepSize: { penalty: { use: 'geometric', | } } })", 'factor', 'slowdown'],
  ["createSolver().on('|')", 'multiplierStep', 'defbal'],
  ["createSolver().on('inner', (event) => event.|)", 'allowed', 'result'],
])('%s offers %s, and not %s', (line, wanted, unwanted) => {
  expect(offered(line)).toContain(wanted);
  expect(offered(line)).not.toContain(unwanted);
});

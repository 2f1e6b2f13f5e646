import { builtInPlugins } from 'proxloop';
import { checkPlugin, formatReport } from 'proxloop/testkit';
import { expect, test } from 'vitest';
import { problemsOf } from './known-problems.js';

test.for(builtInPlugins.map((plugin) => [plugin.name, plugin]))(
  'every part and preset of %s passes the testkit',
  ([name, plugin]) => {
    const report = checkPlugin(plugin, { plugins: builtInPlugins, problems: problemsOf(name) });
    expect(report.passed, formatReport(report)).toBe(true);
  },
);

/** The names of the checks with this outcome. */
export const namesOf = (report, outcome = 'failed') =>
  report.checks.filter((check) => check.outcome === outcome).map(({ name }) => name);

/** A plugin with one part, called 'suspect', as plain JavaScript would state it. */
export function pluginWith(kind, create, role?) {
  const table = { suspect: { description: 'Under test.', create } };
  return { name: 'trial', core: '^0.1.0', parts: { [kind]: role ? { [role]: table } : table } };
}

// A plugin that needs special problems lists them in packages/plugins/NAME/test/known-problems.ts,
// whose default export is an array of the testkit's KnownProblem. NAME is the plugin's name.
const lists = import.meta.glob('../packages/plugins/*/test/known-problems.ts', {
  eager: true,
  import: 'default',
});

export const problemsOf = (plugin) =>
  lists[`../packages/plugins/${plugin}/test/known-problems.ts`] ?? [];

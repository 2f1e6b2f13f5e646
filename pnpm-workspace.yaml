packages:
  - packages/*
  - packages/plugins/*
# Lets the tests that cross packages import each of them by name.
publicHoistPattern:
  - '@proxloop/*'
# The benchmark's Clarabel ships inside cvxjs, which lists its own folders as `file:` dependencies.
# pnpm would look for those folders in this workspace.
overrides:
  cvxjs>clarabel-wasm: '-'
  cvxjs>clarabel-wasm-nodejs: '-'

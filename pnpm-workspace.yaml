packages:
  - packages/*
  - packages/plugins/*
# Lets the tests that cross packages import each of them by name.
publicHoistPattern:
  - '@proxloop/*'

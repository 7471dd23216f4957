packages:
  - packages/*
  - tests/debian
verifyDepsBeforeRun: install
onlyBuiltDependencies:
  - esbuild

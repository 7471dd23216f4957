name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  test:
    runs-on: ubuntu-latest
    # The suites use Debian's Lisp libraries, Emacs and browsers, which Ubuntu packages differently.
    container:
      image: node:20-bookworm
      # Browsers leave processes to be reaped, and need more shared memory than a container gets.
      options: --init --shm-size=2g
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      # The checkout belongs to another user than the container's, and the packaging tests run Git on it.
      - run: git config --global --add safe.directory '*'
      - run: .ci/run

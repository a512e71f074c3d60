# Runs the tests with the Electron that ships. Suites that need ../shared, or a program that is absent, are skipped by name.
name: Test

on:
  push:
    branches: ['**']
  pull_request:

permissions:
  contents: read

concurrency:
  group: test-${{ github.ref }}
  cancel-in-progress: true

jobs:
  linux:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    container:
      image: node:22-bookworm
      # For the tests that trace the command and fill a disk. Orphans, such as Wine's server, need an init.
      options: --privileged --init --shm-size=1g
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
          # The last release is built from its commit, to test what it stored.
          fetch-depth: 0
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - run: bash .ci/install
      - run: npm ci
      - run: npm run fetch-windows-node
      - name: Download Electron, without which the window's tests would be skipped
        run: node --eval "require('electron')"
      - run: npm test

  windows:
    runs-on: windows-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
          fetch-depth: 0
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: npm ci
      - name: Download Electron, without which the window's tests would be skipped
        run: node --eval "require('electron')"
      - run: npm test

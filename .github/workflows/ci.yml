# Not yet run: no hosted runner has run this workflow, and the tests have run only on Linux.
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

env:
  CARGO_INCREMENTAL: "0"

jobs:
  checks:
    name: Every check, on Debian
    runs-on: ubuntu-latest
    # The checks install Debian's packages, as root. The version is `rust-version` of Cargo.toml.
    container: rust:1.95-bookworm
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0 # The first release's examples come from the history.
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: rustup component add clippy rustfmt
      - run: .ci/run

  tests:
    name: Build and test on ${{ matrix.system }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - system: Windows (MSVC)
            runner: windows-latest
            toolchain: stable-x86_64-pc-windows-msvc
          - system: macOS
            runner: macos-latest
            toolchain: stable
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 40
    env:
      RUSTUP_TOOLCHAIN: ${{ matrix.toolchain }}
    steps:
      - uses: actions/checkout@v5
      - run: rustup toolchain install ${{ matrix.toolchain }} --profile minimal --no-self-update
      - run: cargo build --locked
      - run: cargo test --locked --no-fail-fast

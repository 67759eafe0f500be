# Not yet run: no hosted runner has run this workflow, and `dist` has run only on Linux.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  build:
    name: Archive and wheel on ${{ matrix.runner }}
    strategy:
      matrix:
        runner: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      # It fetches the old glibc that the Linux files are linked with.
      - uses: mamba-org/setup-micromamba@v2
        if: runner.os == 'Linux'
        with:
          init-shell: none
      - run: sudo apt-get update && sudo apt-get install --yes gcc-mingw-w64-x86-64-win32 gcc-mingw-w64-i686-win32
        if: runner.os == 'Linux'
      - run: cargo xtask dist
      - run: cargo xtask dist --target x86_64-pc-windows-gnu
        if: runner.os == 'Linux'
      - uses: PyO3/maturin-action@v1
        with:
          manylinux: "2_28"
          args: --release --locked --manifest-path crates/viager-py/Cargo.toml --out wheels
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.runner }}
          path: |
            target/archives/*
            wheels/*

  attach:
    name: Attach them to the tag
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v5
        with:
          merge-multiple: true
      - run: (cd wheels && sha256sum -- *.whl > wheels.sha256)
      - run: gh release create "$GITHUB_REF_NAME" --verify-tag --notes "See CHANGELOG.md." target/archives/* wheels/*
        env:
          GH_REPO: ${{ github.repository }}
          GH_TOKEN: ${{ github.token }}

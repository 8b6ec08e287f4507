# Builds the wheels and the command for each platform, and keeps them as artifacts. It publishes nothing.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-22.04, target: x86_64-unknown-linux-gnu }
          - { runner: ubuntu-22.04-arm, target: aarch64-unknown-linux-gnu }
          - { runner: macos-15-intel, target: x86_64-apple-darwin }
          - { runner: macos-15, target: aarch64-apple-darwin }
          - { runner: windows-2022, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.runner }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - name: Build the command
        run: |
          rustup toolchain install stable --profile minimal
          cargo +stable build --release --locked --package succinct-cli
          target/release/succinct reduce examples/alerts.mata
          mkdir command
          cp target/release/succinct${{ runner.os == 'Windows' && '.exe' || '' }} README.md LICENSE-* command
          tar -czf succinct-${{ matrix.target }}.tar.gz -C command .
      # One abi3 wheel serves Python 3.10 and every later version.
      - uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          manylinux: auto
          args: --release --locked --out dist
      - name: Try the wheel
        run: |
          pip install --no-index --find-links dist succinct-automata
          python -c 'import succinct_automata as sa; assert sa.regex("[ab]*a[ab]").reduce().is_smallest'
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: |
            dist/*.whl
            succinct-*.tar.gz

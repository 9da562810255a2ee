name: Test and publish

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    env:
      # The runner's own. Ubuntu's chromium is a snap.
      CHROMIUM: google-chrome
      # It would only swell the cache.
      CARGO_INCREMENTAL: 0
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 24
          cache: npm
      # ./x would do this too, but would go on with another Rust if it failed.
      - name: Install the pinned Rust
        run: rustup toolchain install "$(cat .rust-version)" --profile minimal --component rust-src,rustfmt,clippy
      - name: Cache Trunk and wasm-bindgen
        uses: actions/cache@v6
        with:
          path: ~/.cache/fdscope
          key: tools-${{ runner.os }}-${{ hashFiles('scripts/setup.sh', 'Cargo.lock') }}
          restore-keys: tools-${{ runner.os }}-
      - name: Cache the crates and what is built from them
        uses: actions/cache@v6
        with:
          path: |
            ~/.cargo/registry/index
            ~/.cargo/registry/cache
            target
          key: cargo-${{ runner.os }}-${{ hashFiles('.rust-version', 'Cargo.lock', 'Cargo.toml', 'scripts/setup.sh') }}
      - run: ./x test
      - name: Build dist/, and test what is to be published
        run: ./x test web --release
      - uses: actions/upload-pages-artifact@v5
        with:
          path: dist

  publish:
    if: github.event_name == 'push'
    needs: test
    runs-on: ubuntu-latest
    concurrency: pages
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - id: deploy
        uses: actions/deploy-pages@v5

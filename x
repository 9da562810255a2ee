#!/usr/bin/env bash
# The one task script. Each task installs what it lacks.
set -euo pipefail
cd "$(dirname "$0")"
# shellcheck source=scripts/setup.sh
source scripts/setup.sh

TRUNK=(trunk --config trunk.toml --skip-version-check)

usage() {
  cat <<'EOF'
usage: ./x TASK

  serve [--port N]     build the site, serve it on 127.0.0.1:8080, and rebuild on changes
  build                build the release of the site and the widget into dist/
  test                 run the linters and every test
  test core [ARG...]   test the core and the command; cargo test takes the arguments
  test web [ARG...]    test the site and the widget in Chromium; Playwright takes the arguments
  test web --release   the same, on the release in dist/
  lint                 run the linters alone
  bench [NAME]         measure speed: picture, step, seek, command, scale or c; by default all
  fuzz READER [SECS]   fuzz scenario, c, d, strace, truss, pfiles or link, by default for 600 s
EOF
}

misused() { usage >&2 && exit 2; }

serve() {
  need_site_tools
  say "Building the site. Its address is printed when it is ready."
  for_wasm "${TRUNK[@]}" serve --dist target/serve "$@"
}

build_for_tests() {
  need_site_tools
  say "Building the site into target/site/"
  for_wasm "${TRUNK[@]}" build
}

build_release() {
  need_site_tools
  say "Building the site into dist/"
  # Only the release leaves ZFS out of the small module, since that compiles the core a second time.
  sed 's/data-bin="fdscope-widget"/& data-cargo-no-default-features/' index.html >.release.html
  for_wasm_release "${TRUNK[@]}" build --release --cargo-profile wasm --dist dist .release.html
  node scripts/size.js
}

# After build_for_tests, since tsc checks the scripts against the bindings that it generates.
lint() {
  need_linters
  say "Linting"
  cargo fmt --all --check
  cargo clippy --workspace --all-targets --locked -- -D warnings
  shellcheck x .ci/run scripts/*.sh
  eslint --max-warnings 0 .
  tsc
}

# What was skipped is said last, where it is seen.
skipped=
say_skipped() { [ -z "$skipped" ] || say "Skipped $skipped"; }

test_core() {
  need_rust
  need_command python3 python3
  if try_strace; then
    # The tests record these programs.
    need_command git git
    need_command make make
    need_command flock util-linux
    need_command node nodejs
  else
    skipped="the tests that record programs, since strace cannot run here"
  fi
  say "Testing the core and the command"
  cargo test --workspace --locked "$@"
}

# test_in_browser FOLDER [ARG...]
test_in_browser() {
  need_browser
  need_command python3 python3
  # The tests hold the page to what the command prints. It is built just as test_core builds it, since
  # any narrower choice of targets changes the features of dependencies, and compiles the core again.
  cargo test --workspace --locked --no-run --quiet
  say "Testing $1/ in Chromium"
  FDSCOPE_SITE=$1 playwright test "${@:2}"
}

test_web() {
  if [ "${1:-}" = --release ]; then
    build_release
    test_in_browser dist "${@:2}"
  else
    build_for_tests
    test_in_browser target/site "$@"
  fi
}

test_all() {
  build_for_tests
  lint
  test_core
  test_in_browser target/site
}

run_tests() {
  case "${1:-}" in
    "") test_all ;;
    core) test_core "${@:2}" ;;
    web) test_web "${@:2}" ;;
    *) misused ;;
  esac
}

prepare_page_bench() {
  build_release
  need_browser
  # The baseline for the time to the first picture.
  for_wasm_release cargo build --profile wasm --target wasm32-unknown-unknown --example empty
  wasm-bindgen --target web --out-dir target/empty target/wasm32-unknown-unknown/wasm/examples/empty.wasm
}

prepare_command_bench() {
  need_rust
  need_node
  need_command python3 python3
  cargo build --release --locked --bin fdscope
}

bench() {
  case "${1:-}" in
    "" | command) try_strace || skipped="the recording of a program, since strace cannot run here" ;;
  esac
  case "${1:-}" in
    picture | step | seek) prepare_page_bench ;;
    command | scale | c) prepare_command_bench ;;
    "")
      prepare_page_bench
      prepare_command_bench
      ;;
    *) misused ;;
  esac
  node scripts/bench.js "${1:-}"
}

fuzz() {
  local reader=${1:?which reader?} host seeds
  need_rust
  need_command c++ g++
  host=$(rustc -vV | sed -n 's/^host: //p')
  case $reader in
    scenario) seeds=(core/lessons tests/rules) ;;
    c) seeds=(tests/programs) ;;
    link) seeds=(fuzz/seeds/link tests/fixtures) ;;
    *) seeds=("fuzz/seeds/$reader") ;;
  esac
  local flags=-Cpasses=sancov-module option
  for option in level=3 inline-8bit-counters pc-table trace-compares; do
    flags+=" -Cllvm-args=-sanitizer-coverage-$option"
  done
  # With a target named, build scripts are not instrumented.
  RUSTFLAGS=$flags cargo build --profile fuzz --target "$host" -p fdscope-fuzz --features libfuzzer-sys
  mkdir -p "target/corpus/$reader"
  "target/$host/fuzz/fdscope-fuzz" "target/corpus/$reader" "${seeds[@]}" \
    -max_total_time="${2:-600}" -max_len=3000 -timeout=20 -rss_limit_mb=1024 -artifact_prefix=fuzz/found/
}

case "${1:-}" in
  serve) serve "${@:2}" ;;
  build) build_release ;;
  test) run_tests "${@:2}" ;;
  lint)
    build_for_tests
    lint
    ;;
  bench) bench "${@:2}" ;;
  fuzz) fuzz "${@:2}" ;;
  help | -h | --help) usage ;;
  *) misused ;;
esac
say_skipped

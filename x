#!/usr/bin/env bash
# The one task script. Each task installs what it lacks.
set -euo pipefail
cd "$(dirname "$0")"
# shellcheck source=scripts/setup.sh
source scripts/setup.sh

usage() {
  cat <<'EOF'
usage: ./x TASK

  serve [--port N]   build the site, serve it on 127.0.0.1:8080, and rebuild on changes
  build              build the static site and the widget into dist/
  test               run the linters and every test
  bench              measure speed, natively and in Chromium
  fuzz READER [SECS] fuzz scenario, strace, truss, pfiles or link, by default for 600 s
EOF
}

serve() {
  need_site_tools
  say "Building the site. Its address is printed when it is ready."
  run_trunk serve --dist target/serve "$@"
}

build() {
  need_site_tools
  say "Building the site into dist/"
  run_trunk build
  node scripts/size.js
}

lint() {
  say "Linting"
  cargo fmt --all --check
  cargo clippy --workspace --all-targets --locked -- -D warnings
  shellcheck x .ci/run scripts/*.sh
  eslint .
}

run_tests() {
  need_site_tools
  need_linters
  # The tests record these programs.
  for program in python3 strace git; do need_command "$program" "$program"; done
  need_browser
  lint
  say "Testing the core and the command"
  cargo test --workspace --locked
  build
  # After the build, since the element is checked against the bindings that it generates.
  say "Checking the types of the scripts"
  tsc
  say "Testing in Chromium"
  cargo build --bin fdscope
  playwright test
}

bench() {
  build
  need_browser
  need_command strace strace
  cargo build --release --bin fdscope
  # The baseline for the time to the first picture.
  env ${wasm_env[@]+"${wasm_env[@]}"} cargo build --profile wasm --target wasm32-unknown-unknown --example empty
  wasm-bindgen --target web --out-dir target/empty target/wasm32-unknown-unknown/wasm/examples/empty.wasm
  node scripts/bench.js
}

fuzz() {
  local reader=${1:?which reader?} host seeds
  need_rust
  need_command c++ g++
  host=$(rustc -vV | sed -n 's/^host: //p')
  case $reader in
    scenario) seeds=(core/lessons tests/rules) ;;
    link) seeds=(fuzz/seeds/link tests/fixtures) ;;
    *) seeds=("fuzz/seeds/$reader") ;;
  esac
  # With a target named, build scripts are not instrumented.
  RUSTFLAGS="-Cpasses=sancov-module $(printf -- '-Cllvm-args=-sanitizer-coverage-%s ' level=3 inline-8bit-counters pc-table trace-compares)" \
    cargo build --profile fuzz --target "$host" -p fdscope-fuzz --features libfuzzer-sys
  mkdir -p "target/corpus/$reader"
  "target/$host/fuzz/fdscope-fuzz" "target/corpus/$reader" "${seeds[@]}" \
    -max_total_time="${2:-600}" -max_len=3000 -timeout=20 -rss_limit_mb=1024 -artifact_prefix=fuzz/found/
}

case "${1:-}" in
  serve) serve "${@:2}" ;;
  build) build ;;
  test) run_tests ;;
  bench) bench ;;
  fuzz) fuzz "${@:2}" ;;
  help | -h | --help) usage ;;
  *) usage >&2 && exit 2 ;;
esac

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
  need_command python3 python3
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
  cargo build --release --bin fdscope
  node scripts/bench.js
}

case "${1:-}" in
  serve) serve "${@:2}" ;;
  build) build ;;
  test) run_tests ;;
  bench) bench ;;
  help | -h | --help) usage ;;
  *) usage >&2 && exit 2 ;;
esac

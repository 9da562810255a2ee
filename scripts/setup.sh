# shellcheck shell=bash
# Installs what ./x needs and lacks. Sourced from the top of the checkout.

TRUNK_VERSION=0.21.14
# Outside the checkout, so that another clone on this machine finds the tools built.
CACHE=${FDSCOPE_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/fdscope}
PATH=$PWD/node_modules/.bin:$PATH:${CARGO_HOME:-$HOME/.cargo}/bin
# Settings for the WebAssembly build alone.
wasm_env=()

say() { printf '==> %s\n' "$*" >&2; }
die() { printf 'x: %s\n' "$*" >&2 && exit 1; }
have() { command -v "$1" >/dev/null; }

install_packages() {
  have apt-get || die "please install these, and run this again: $*"
  say "Installing Debian packages: $*"
  local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq)
  [ "$(id -u)" = 0 ] || apt=(sudo "${apt[@]}")
  "${apt[@]}" update
  "${apt[@]}" install -y --no-install-recommends "$@" >/dev/null
}

# need_command COMMAND PACKAGE...
need_command() { have "$1" || install_packages "${@:2}"; }

need_packages() { dpkg -s "$@" >/dev/null 2>&1 || install_packages "$@"; }

need_rust() {
  have cargo || have apt-get || die "please install Rust (https://rustup.rs), and run this again"
  need_command cargo rustc-web cargo-web
  need_command cc gcc libc6-dev
}

has_wasm_target() { [ -d "$(rustc --print target-libdir --target wasm32-unknown-unknown)" ]; }
has_std_source() { [ -d "$(rustc --print sysroot)/lib/rustlib/src/rust/library" ]; }

# std is built from its source with no panic messages, which takes a tenth off the widget.
build_std_small() {
  local flags="-Zunstable-options -Cpanic=immediate-abort -Zlocation-detail=none -Zfmt-debug=none"
  flags+=" -Cllvm-args=-disable-lsr -Cllvm-args=-disable-machine-licm"
  wasm_env+=(
    RUSTC_BOOTSTRAP=1
    "CARGO_UNSTABLE_BUILD_STD=std,panic_abort"
    CARGO_UNSTABLE_BUILD_STD_FEATURES=optimize_for_size
    "CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS=$flags"
  )
}

# By rustup where that works. FDSCOPE_RUST=debian takes the other route without asking it.
need_wasm_target() {
  if [ "${FDSCOPE_RUST:-}" != debian ] && have rustup; then
    if RUSTC_BOOTSTRAP=1 rustc -Zunstable-options -Cpanic=immediate-abort --print cfg >/dev/null 2>&1; then
      has_std_source || { say "Asking rustup for the source of std" && rustup component add rust-src; } || true
      has_std_source && build_std_small && return
    elif has_wasm_target || rustup target add wasm32-unknown-unknown; then
      say "This Rust is older than 1.92, so the widget will be larger than './x build' allows"
      return
    fi
  fi
  have apt-get || die "please run 'rustup component add rust-src', and run this again"
  say "Using Debian's Rust for WebAssembly"
  need_packages rustc-web cargo-web rust-web-src lld-22
  # Only these two of /usr/bin go first on PATH.
  mkdir -p "$CACHE/debian"
  ln -sf /usr/bin/cargo /usr/bin/rustc "$CACHE/debian"
  wasm_env=("PATH=$CACHE/debian:$PATH" CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-22)
  build_std_small
}

# need_crate CRATE BINARY VERSION [CARGO-INSTALL-FLAG...]
need_crate() {
  local root=$CACHE/$2-$3
  PATH=$root/bin:$PATH
  [ "$("$2" --version 2>/dev/null)" != "$2 $3" ] || return 0
  say "Building $2 $3 into $root. This takes a few minutes, once."
  # Hardly optimized: these tools take far longer to build than to run.
  CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_OPT_LEVEL=0 \
    cargo install "$1" --bin "$2" --version "$3" --root "$root" --force "${@:4}"
}

need_node_modules() {
  need_command node nodejs
  need_command npm npm
  cmp -s package-lock.json node_modules/.installed && return
  say "Installing wasm-opt and the test tools from npm"
  npm ci --no-audit --no-fund
  cp package-lock.json node_modules/.installed
}

need_site_tools() {
  need_rust
  need_node_modules
  # The command and the library must be of one version.
  need_crate wasm-bindgen-cli wasm-bindgen "$(sed -n '/^name = "wasm-bindgen"$/{n;s/[^0-9.]//gp;}' Cargo.lock)"
  need_crate trunk trunk "$TRUNK_VERSION" --locked
  need_wasm_target
}

need_linters() {
  if ! { cargo fmt --version && cargo clippy --version; } >/dev/null 2>&1; then
    say "Installing rustfmt and clippy"
    { have rustup && rustup component add rustfmt clippy; } || install_packages rustfmt-web rust-web-clippy
  fi
  need_command shellcheck shellcheck
}

# CHROMIUM names the browser if it is not on PATH under a usual name.
need_browser() {
  local name
  for name in "${CHROMIUM:-}" chromium chromium-browser google-chrome; do
    CHROMIUM=$(command -v "$name") && break
  done
  if [ -z "$CHROMIUM" ]; then
    install_packages chromium fonts-dejavu-core
    CHROMIUM=$(command -v chromium)
  fi
  export CHROMIUM
}

run_trunk() {
  # Trunk runs offline, so the crates are fetched first. Those of std come only with the target.
  cargo fetch --locked --quiet
  env ${wasm_env[@]+"${wasm_env[@]}"} cargo fetch --locked --quiet --target wasm32-unknown-unknown
  # Trunk reads NO_COLOR as a flag of its own, and refuses the usual value, 1.
  env -u NO_COLOR ${wasm_env[@]+"${wasm_env[@]}"} trunk --config trunk.toml --skip-version-check "$@"
}

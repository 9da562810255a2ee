# shellcheck shell=bash
# Installs what ./x needs and lacks. Sourced from the top of the checkout.

# Not a rust-toolchain.toml, which would also bind someone who only runs `cargo install --path cli`.
RUST_VERSION=$(<.rust-version)
TRUNK_VERSION=0.21.14
# Outside the checkout, so that another clone on this machine finds the tools built.
CACHE=${FDSCOPE_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/fdscope}
PATH=$PWD/node_modules/.bin:$PATH:${CARGO_HOME:-$HOME/.cargo}/bin
# Settings for the WebAssembly build alone.
wasm_env=(RUSTC_BOOTSTRAP=1 "CARGO_UNSTABLE_BUILD_STD=std,panic_abort")

say() { printf '==> %s\n' "$*" >&2; }
die() { printf 'x: %s\n' "$*" >&2 && exit 1; }
have() { command -v "$1" >/dev/null; }
succeeds() { "$@" >/dev/null 2>&1; }

apt_get() {
  local command=(env DEBIAN_FRONTEND=noninteractive apt-get -qq "$@")
  [ "$(id -u)" = 0 ] || command=(sudo "${command[@]}")
  "${command[@]}" >/dev/null
}

# Fails if there is no apt, or if it lacks one of the packages, as Ubuntu's lacks rustc-web.
try_packages() {
  have apt-get || return 1
  say "Asking apt for: $*"
  apt_get update && apt_get install -y --no-install-recommends "$@"
}

install_packages() { try_packages "$@" || die "please install these, and run this again: $*"; }

# need_command COMMAND PACKAGE...
need_command() { have "$1" || install_packages "${@:2}"; }

die_for_rustup() { die "$1. Please install Rust with rustup (https://rustup.rs), and run this again."; }

# FDSCOPE_RUST=debian asks rustup for nothing.
may_ask_rustup() { [ "${FDSCOPE_RUST:-}" != debian ] && have rustup; }

install_pinned_rust() {
  say "Asking rustup for Rust $RUST_VERSION"
  rustup toolchain install "$RUST_VERSION" --profile minimal --no-self-update
}

use_pinned_rust() {
  [[ $(rustc --version 2>/dev/null) != "rustc $RUST_VERSION "* ]] || return 0
  if succeeds rustup run "$RUST_VERSION" rustc --version || install_pinned_rust; then
    export RUSTUP_TOOLCHAIN=$RUST_VERSION
  else
    say "Going on with $(rustc --version)"
  fi
}

need_rust() {
  if may_ask_rustup && [ -z "${RUSTUP_TOOLCHAIN:-}" ]; then use_pinned_rust; fi
  have cargo || try_packages rustc-web cargo-web || die_for_rustup "there is no cargo"
  need_command cc gcc libc6-dev
}

has_std_source() { [ -d "$(rustc --print sysroot)/lib/rustlib/src/rust/library" ]; }

add_std_source() {
  say "Asking rustup for the source of std"
  rustup component add rust-src
}

# std is built for WebAssembly from its source, which comes from rustup or else from Debian.
need_wasm_rust() {
  if may_ask_rustup && { has_std_source || add_std_source; }; then return; fi
  local packages=(rustc-web cargo-web rust-web-src lld-22)
  if ! succeeds dpkg -s "${packages[@]}"; then
    try_packages "${packages[@]}" || die_for_rustup "the source of std (rust-src) is missing"
  fi
  say "Using Debian's $(/usr/bin/rustc --version | cut -d' ' -f1,2) for WebAssembly"
  # Only these two of /usr/bin go first on PATH.
  mkdir -p "$CACHE/debian"
  ln -sf /usr/bin/cargo /usr/bin/rustc "$CACHE/debian"
  wasm_env+=("PATH=$CACHE/debian:$PATH" CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-22)
}

# need_crate CRATE BINARY VERSION
need_crate() {
  local crate=$1 binary=$2 version=$3
  local root=$CACHE/$binary-$version
  PATH=$root/bin:$PATH
  [ "$("$binary" --version 2>/dev/null)" != "$binary $version" ] || return 0
  say "Building $binary $version into $root. This takes a few minutes, once."
  # Hardly optimized: these tools take far longer to build than to run.
  local install=(env CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_OPT_LEVEL=0)
  install+=(cargo install "$crate" --bin "$binary" --version "$version" --root "$root" --force)
  # Locked, since a newer dependency may need a newer Rust. But a mirror may lack one of the locked versions.
  "${install[@]}" --locked && return
  say "Trying again, with the newest versions of its dependencies"
  "${install[@]}"
}

need_node() {
  local least found
  least=$(sed -n 's/.*"node": ">=\(.*\)".*/\1/p' package.json)
  local advice="Please install Node.js $least or later (https://nodejs.org), and run this again."
  have node || try_packages nodejs npm || die "there is no node. $advice"
  found=$(node --version)
  printf '%s\n' "$least" "${found#v}" | sort -C -t. -k1,1n -k2,2n || die "Node.js $found is too old. $advice"
  need_command npm npm
}

need_node_modules() {
  need_node
  cmp -s package-lock.json node_modules/.installed && return
  say "Installing wasm-opt and the test tools from npm"
  npm ci --no-audit --no-fund
  cp package-lock.json node_modules/.installed
}

need_site_tools() {
  need_rust
  need_node_modules
  # The command and the library must be of one version.
  local bindgen_version
  bindgen_version=$(sed -n '/^name = "wasm-bindgen"$/{n;s/[^0-9.]//gp;}' Cargo.lock)
  need_crate wasm-bindgen-cli wasm-bindgen "$bindgen_version"
  need_crate trunk trunk "$TRUNK_VERSION"
  need_wasm_rust
  # Trunk runs offline, so the crates are fetched first. Those of std come only with the target.
  cargo fetch --locked --quiet
  for_wasm cargo fetch --locked --quiet --target wasm32-unknown-unknown
}

need_linters() {
  if ! succeeds cargo fmt --version || ! succeeds cargo clippy --version; then
    say "Installing rustfmt and clippy"
    { may_ask_rustup && rustup component add rustfmt clippy; } || install_packages rustfmt-web rust-web-clippy
  fi
  need_command shellcheck shellcheck
}

# Fails where there is no strace, as on macOS, or where tracing is forbidden, as in some containers.
try_strace() {
  have strace || try_packages strace || return 1
  succeeds strace -o /dev/null true
}

# CHROMIUM names the browser if it is not on PATH under a usual name. The headless shell comes first:
# it has no window to set up for each test, and so takes half the time.
find_browser() {
  local name on_macos="/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"
  for name in "${CHROMIUM:-}" chromium-headless-shell chromium chromium-browser google-chrome "$on_macos"; do
    command -v "$name" && return
  done
  return 1
}

need_browser() {
  if ! succeeds find_browser; then
    try_packages chromium-headless-shell fonts-dejavu-core || install_packages chromium fonts-dejavu-core
  fi
  CHROMIUM=$(find_browser)
  export CHROMIUM
}

for_wasm() {
  # Trunk reads NO_COLOR as a flag of its own, and refuses the usual value, 1.
  env -u NO_COLOR "${wasm_env[@]}" "$@"
}

# A release leaves out the messages of panics, and their places, which takes a tenth off the widget.
for_wasm_release() {
  local flags="-Zunstable-options -Cpanic=immediate-abort -Zlocation-detail=none -Zfmt-debug=none"
  for_wasm CARGO_UNSTABLE_BUILD_STD_FEATURES=optimize_for_size "CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS=$flags" "$@"
}

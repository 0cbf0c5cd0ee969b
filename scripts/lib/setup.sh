# shellcheck shell=bash
# The set-up that the scripts share. Source it, then call `require` and `build`.
#
#   RBFMESH_BUILD_DIR       where to build; build/ by default
#   RBFMESH_CMAKE_OPTIONS   further options for the first configuration, such as -DParaView_DIR=...
#   RBFMESH_JOBS            how many compilers and tests run at once; one for each core by default

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
build_dir=${RBFMESH_BUILD_DIR:-$root/build}
jobs=${RBFMESH_JOBS:-$(nproc)}

# Lets another checkout of the same sources reuse ccache's objects.
export CCACHE_BASEDIR=${CCACHE_BASEDIR:-$root}

say() { printf '==> %s\n' "$*" >&2; }

fail() {
  printf 'error: %s\n' "$*" >&2
  exit 1
}

# Prints the Debian packages of the named sections of packages.txt.
packages_in() {
  awk -v wanted=" $* " '
    /^#/ { next }
    /^\[/ { on = index(wanted, " " substr($1, 2, length($1) - 2) " "); next }
    on { for (i = 1; i <= NF; ++i) print $i }' "$root/scripts/lib/packages.txt"
}

# Installs whatever is missing from the named sections of packages.txt.
require() {
  if ! command -v dpkg-query >/dev/null; then
    say "This is not a Debian system, so nothing is installed; see scripts/lib/packages.txt"
    return
  fi
  local missing as_root=()
  mapfile -t missing < <(packages_in "$@" | grep -vxFf <(
    dpkg-query -W -f '${db:Status-Status} ${Package}\n' | sed -n 's/^installed //p'))
  ((${#missing[@]})) || return 0
  say "Installing with apt-get: ${missing[*]}"
  if (($(id -u) != 0)); then
    command -v sudo >/dev/null || fail "there is no sudo: install these as root, then run again"
    as_root=(sudo)
  fi
  "${as_root[@]}" apt-get update -qq || say "Some package lists could not be refreshed"
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq -y --no-install-recommends "${missing[@]}" </dev/null >&2
}

# Configures $build_dir with the given CMake options.
configure() {
  local first_time=()
  if [[ ! -f $build_dir/CMakeCache.txt ]]; then
    read -ra first_time <<<"${RBFMESH_CMAKE_OPTIONS:-}"
    if command -v ninja >/dev/null; then first_time+=(-G Ninja); fi
    if command -v ccache >/dev/null; then first_time+=(-DCMAKE_CXX_COMPILER_LAUNCHER=ccache); fi
  fi
  say "Configuring $build_dir"
  cmake -S "$root" -B "$build_dir" --log-level=WARNING -Wno-dev "${first_time[@]}" "$@" >&2
}

# Builds the named targets, or everything.
build() {
  say "Building in $build_dir"
  cmake --build "$build_dir" --parallel "$jobs" ${1:+--target "$@"} >&2
}

# Sets and exports RBFMESH_PLUGIN. Unless it was set already, builds the plugin first.
provide_plugin() {
  if [[ -z ${RBFMESH_PLUGIN:-} ]]; then
    require build run
    [[ -f $build_dir/build.ninja || -f $build_dir/Makefile ]] || configure -DRBFMESH_BUILD_TESTS=OFF
    # An older build folder, or one without the Python package, lacks the second target.
    local targets=(RBFMesh)
    if grep -q '^RBFMESH_BUILD_PYTHON:BOOL=ON' "$build_dir/CMakeCache.txt"; then
      targets+=(RBFMeshPython)
    fi
    build "${targets[@]}"
    RBFMESH_PLUGIN=$(find "$build_dir" -name RBFMesh.so -not -path '*/_CPack_*' -print -quit)
  fi
  [[ -f $RBFMESH_PLUGIN ]] || fail "there is no plugin at '$RBFMESH_PLUGIN'"
  export RBFMESH_PLUGIN
}

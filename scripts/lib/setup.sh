# shellcheck shell=bash
# The set-up that the scripts share. Source it, then call `require` and `build`.
#
#   RBFMESH_BUILD_DIR       where to build; build/ by default
#   RBFMESH_CMAKE_OPTIONS   further options for the first configuration, such as -DParaView_DIR=...
#   RBFMESH_JUDGES          where scripts/judges installs; build-judges/ by default
#   RBFMESH_JOBS            how many compilers and tests run at once; one for each core by default

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
build_dir=${RBFMESH_BUILD_DIR:-$root/build}
jobs=${RBFMESH_JOBS:-$(nproc)}

export RBFMESH_JUDGES=${RBFMESH_JUDGES:-$root/build-judges}

# Lets another checkout of the same sources reuse ccache's objects.
export CCACHE_BASEDIR=${CCACHE_BASEDIR:-$root}

say() { printf '==> %s\n' "$*" >&2; }

fail() {
  printf 'error: %s\n' "$*" >&2
  exit 1
}

# shellcheck source=scripts/lib/apt.sh
source "$root/scripts/lib/apt.sh"

# Installs whatever is missing from the named sections of packages.txt.
require() {
  if ! command -v dpkg-query >/dev/null; then
    say "This is not a Debian system, so nothing is installed; see scripts/lib/packages.txt"
    return
  fi
  local missing for_core for_python
  mapfile -t missing < <(missing_from "$@")
  ((${#missing[@]})) || return 0
  plan_installation "${missing[@]}"
  if [[ " $* " != *" build "* || -f $build_dir/CMakeCache.txt ]]; then
    install_packages "${missing[@]}"
    return
  fi
  mapfile -t for_core < <(missing_from core)
  ((${#for_core[@]} == 0)) || install_packages "${for_core[@]}"
  ((${#for_core[@]} < ${#missing[@]})) || return 0
  mapfile -t for_python < <(missing_from python)
  say "Compiling what needs no ParaView while the rest is installed"
  # The pipe keeps both in the foreground, where Ctrl-C reaches them.
  {
    ((${#for_python[@]} == 0)) || install_packages "${for_python[@]}" || exit
    echo "The Python package can be built"
    install_packages "${missing[@]}"
  } | cache_objects
}

# Compiles Core and, once a line comes in, the Python package. That leaves their objects in ccache,
# where the real build finds them. That build reports any error.
cache_objects() {
  local beside=$build_dir build_dir
  build_dir=$(mktemp -d "$beside-XXXXXX") || { cat && return 0; }
  renice -n 10 -p "$BASHPID" || true # the installation takes longer, so it goes first
  { configure -DRBFMESH_BUILD_{PLUGIN,PYTHON,TESTS}=OFF && build RBFMeshNumerics; } </dev/null || true
  {
    read -r && configure -DRBFMESH_BUILD_PYTHON=ON -DPython3_EXECUTABLE=/usr/bin/python3 &&
      build RBFMeshPython
  } || true
  rm -rf "$build_dir"
} &>/dev/null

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

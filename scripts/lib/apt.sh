# shellcheck shell=bash disable=SC2154  # `root` is from setup.sh
# Installing Debian's packages, for `require` in setup.sh.

as_root=()   # what to put before a command that needs root
apt_pins=()  # PACKAGE=VERSION for each package that must not be upgraded

# Prints the packages of the named sections of packages.txt.
packages_in() {
  awk -v wanted=" $* " '
    /^#/ { next }
    gsub(/[][]/, "") { on = 0; for (i = 1; i <= NF; ++i) on += index(wanted, " " $i " "); next }
    on { for (i = 1; i <= NF; ++i) if (!seen[$i]++) print $i }' "$root/scripts/lib/packages.txt"
}

# Prints those of them that are not installed.
missing_from() {
  packages_in "$@" | grep -vxFf <(
    dpkg-query -W -f '${db:Status-Status} ${Package}\n' | sed -n 's/^installed //p')
}

# Prints what apt-get would do to install the packages, in lines like `Inst NAME [OLD] (NEW ...)`.
simulate_installation() {
  LC_ALL=C apt-get install -s --no-install-recommends "$@" 2>/dev/null
}

# Keeps libexpat1 as it is if the packages allow that, and otherwise warns of the new one.
mind_expat() {
  local plan old new pins line=$'\nInst libexpat1 (\\[([^]]+)\\] )?\\(([^ ]+)'
  plan=$'\n'$(simulate_installation "$@") || return 0 # the installation itself will say why
  [[ $plan =~ $line ]] || return 0
  old=${BASH_REMATCH[2]} new=${BASH_REMATCH[3]}

  if [[ $old ]]; then
    pins=("libexpat1=$old")
    # The headers must be of the library's own version.
    [[ $plan != *$'\nInst libexpat1-dev '* ]] || pins+=("libexpat1-dev=$old")
    if simulate_installation --no-remove "$@" "${pins[@]}" >/dev/null; then
      apt_pins=("${pins[@]}")
      say "Keeping libexpat1 at $old: $new has security fixes, but breaks ParaView's XML reader"
      return
    fi
    say "WARNING: these packages need libexpat1 to be upgraded from $old to $new."
  else
    say "WARNING: these packages need libexpat1 $new."
  fi
  cat >&2 <<END
    With libexpat1 2.5.0-1+deb12u2 or later, ParaView 5.11 cannot open a .vtu or other VTK XML
    file whose data is appended, which is how it saves them by default. This holds with or without
    RBFMesh. scripts/demo copes, and scripts/inline-xml makes a copy that opens: see
    "A .vtu file does not open" in docs/troubleshooting.md.
END
  if [[ $old && -t 0 ]]; then
    read -rt 15 -p "    Press Ctrl-C within 15 s to stop, or Enter to go on. " || echo >&2
  fi
}

# Says what will be installed and what follows from it. Comes before `install_packages`.
plan_installation() {
  say "Installing with apt-get: $*"
  if (($(id -u) != 0)); then
    command -v sudo >/dev/null || fail "there is no sudo: install these as root, then run again"
    as_root=(sudo)
  fi
  "${as_root[@]}" apt-get update -qq || say "Some package lists could not be refreshed"
  mind_expat "$@"
}

install_packages() {
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq -y --no-install-recommends "$@" "${apt_pins[@]}" </dev/null >&2
}

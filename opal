#!/usr/bin/env bash
# Builds the product when it is missing or stale, then runs it. This must work in macOS's bash 3.2.
set -euo pipefail

script=$0
case $script in /*) ;; *) script=$PWD/$script ;; esac
while [ -L "$script" ]; do
  target=$(readlink "$script")
  case $target in /*) script=$target ;; *) script=${script%/*}/$target ;; esac
done
root=$(cd -P "${script%/*}/" && pwd)

# The launcher builds apart from `mvn verify`, so neither disturbs the other.
folder=target/launcher
home=$root/scenarios/$folder
modules=(sim-engine netmodel traces opal-agent scenarios)

stale() {
  [ -f "$home/built" ] || return 0
  local sources module
  sources=("$root/pom.xml")
  for module in "${modules[@]}"; do sources+=("$root/$module/pom.xml" "$root/$module/src/main"); done
  [ -n "$(find "${sources[@]}" -newer "$home/built")" ]
}

build() {
  command -v mvn >/dev/null || { echo "error: building opal needs Maven 3.10 (mvn) and JDK 25" >&2; return 1; }
  echo "Building opal..." >&2
  local module log=$root/target/launcher.log
  for module in "${modules[@]}"; do rm -rf "${root:?}/$module/$folder"; done
  mkdir -p "$home"
  touch "$home/started"
  if ! (cd "$root" && mvn -B -q -Dquick -Dmaven.test.skip -Dbuild.folder=$folder package) >"$log" 2>&1 </dev/null; then
    cat "$log" >&2
    # A Maven that is too old to run the build's own check names only what that check needs.
    if grep -q "requires Maven version" "$log"; then echo "error: building opal needs Maven 3.10 or later" >&2; fi
    return 1
  fi
  mv "$home/started" "$home/built"
}

if stale; then
  mkdir -p "$root/target"
  (
    if command -v flock >/dev/null; then flock 9; fi
    if stale; then build; fi
  ) 9>"$root/target/launcher.lock"
fi
OPAL_BUILD=$home OPAL_CACHE=${OPAL_CACHE-$home/cache} exec "$BASH" "$root/scenarios/src/main/bin/opal" ${1+"$@"}

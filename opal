#!/usr/bin/env bash
# Builds the product when it is missing or stale, then runs it.
set -euo pipefail

root=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")

# The launcher builds apart from `mvn verify`, so neither disturbs the other.
folder=target/launcher
home=$root/scenarios/$folder
modules=(sim-engine netmodel traces opal-agent scenarios)

stale() {
  [ -f "$home/built" ] || return 0
  local sources=("$root/pom.xml") module
  for module in "${modules[@]}"; do sources+=("$root/$module/pom.xml" "$root/$module/src/main"); done
  [ -n "$(find "${sources[@]}" -newer "$home/built" -print -quit)" ]
}

# An archive of the classes that a short run loads halves the start-up time.
archive_classes() (
  cd "$home" &&
    JAVA_OPTS=-XX:DumpLoadedClassList=classes.txt OPAL_BUILD=$home bash "$root/scenarios/src/main/bin/opal" \
      run mesh --set replications=1 --set agent.budget=2000 --set schedulers=uniform,opal,greedy --out warm-up &&
    "${JAVA_HOME:+$JAVA_HOME/bin/}java" -Xshare:dump -XX:SharedClassListFile=classes.txt \
      -XX:SharedArchiveFile=classes.jsa -cp "$home/opal.jar"
)

build() {
  command -v mvn >/dev/null || { echo "error: building opal needs Maven 3.8 (mvn) and JDK 17" >&2; return 1; }
  echo "Building opal..." >&2
  local module log=$root/target/launcher.log
  for module in "${modules[@]}"; do rm -rf "${root:?}/$module/$folder"; done
  mkdir -p "$home"
  touch "$home/started"
  if ! (cd "$root" && mvn -B -q -Dquick -Dmaven.test.skip -Dbuild.folder=$folder package) >"$log" 2>&1 </dev/null; then
    cat "$log" >&2
    return 1
  fi
  archive_classes >>"$log" 2>&1 </dev/null || rm -f "$home/classes.jsa"
  mv "$home/started" "$home/built"
}

if stale; then
  mkdir -p "$root/target"
  (
    if command -v flock >/dev/null; then flock 9; fi
    if stale; then build; fi
  ) 9>"$root/target/launcher.lock"
fi
OPAL_BUILD=$home exec bash "$root/scenarios/src/main/bin/opal" "$@"

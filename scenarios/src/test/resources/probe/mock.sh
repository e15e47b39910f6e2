#!/bin/sh
# Stands for a sender with fping 5 and traceroute, and sends nothing: sh mock.sh NODE COMMAND...
#
# Beside it, "loss" has rows of a sender, an address and the chance of losing a ping between them,
# and "hops" has rows of a sender, an address and what traceroute shows. "before.sh" is run first.
# It sees $node and $call, which counts that node's rounds, and may exit or set $table, $tokens
# or $unroutable, an address to which nothing can be sent. Every command is added to "calls".
cd "${0%/*}" || exit 9
node=$1
shift
echo "$node $*" >>calls
call=0
[ -f "count-$node" ] && read -r call <"count-$node"
if [ "$1 $2" = "fping -C" ]; then
  call=$((call + 1))
  echo $call >"count-$node"
fi
table=loss tokens=1000000 unroutable=
. ./before.sh

if [ "$1" = traceroute ]; then
  [ -f hops ] || exit 127
  for address; do :; done
  exec awk -v node="$node" -v address="$address" '$1 == node && $2 == address {
    for (i = 3; i <= NF; i++) printf "%2d  %s%s\n", i - 2, $i, ($i == "*" ? "" : "  0.100 ms") }' hops
fi
[ "$2" = -v ] && echo "fping: Version 5.1" && exit 0
shift 13
exec awk -v node="$node" -v call="$call" -v list="$*" -v tokens="$tokens" -v unroutable="$unroutable" '
  $1 == node { loss[$2] = $3; row = NR }
  END {
    srand(7919 * call + 104729 * row)
    packets = split(list, to, " ")
    for (i = 1; i <= packets; i++) {
      answered = to[i] != unroutable && rand() >= loss[to[i]] && ++replies[to[i]] <= tokens
      lost += !answered
      unsent += to[i] == unroutable
      printf "%-15s : %s\n", to[i], answered ? sprintf("%.2f", 1 + rand()) : "-"
    }
    printf "\n%8d targets\n\n%8d timeouts (waiting for response)\n", packets, lost - unsent
    exit lost > 0
  }' "$table" >&2

# Makes a counts table of smokeping_prober's counters, as Prometheus's query_range returns them.
def series($name):
  [ .data.result[]
    | select(.metric.__name__ == $name)
    | [(.metric.instance | sub(":[0-9]+$"; "")), .metric.ip] as $ends
    | .values
    | range(1; length) as $i
    | { key: ([.[$i][0]] + $ends | @csv),
        value: ((.[$i][1] | tonumber) - (.[$i - 1][1] | tonumber)) } ]
  | from_entries;

series("smokeping_response_duration_seconds_count") as $received
| "time,source,target,sent,received",
  ( series("smokeping_requests_total")
    | to_entries
    | sort_by(.key)[]
    # A counter that falls has been restarted.
    | select(.value >= 0 and ($received[.key] // -1) >= 0)
    | "\(.key),\(.value),\($received[.key])" )

# Makes a counts table of smokeping_prober's counters, as Prometheus's query_range returns them.
# Series between the same two hosts, which differ in another label such as tos, are summed.
"time,source,target,sent,received",
( [ .data.result
    | group_by(.metric | del(.__name__))[]
    | [(.[0].metric.instance | sub(":[0-9]+$"; "")), .[0].metric.ip] as $ends
    | [ .[]
        | .metric.__name__ as $name
        | .values
        | range(1; length) as $i
        | { time: .[$i][0], ($name): ((.[$i][1] | tonumber) - (.[$i - 1][1] | tonumber)) } ]
    | group_by(.time)[]
    | add
    | { row: ([.time] + $ends),
        sent: .smokeping_requests_total,
        received: .smokeping_response_duration_seconds_count }
    # A counter that falls has been restarted.
    | select((.sent // -1) >= 0 and (.received // -1) >= 0) ]
  | group_by(.row)[]
  | .[0].row + [(map(.sent) | add), (map(.received) | add)]
  | @csv )

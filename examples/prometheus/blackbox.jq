# Makes a counts table of blackbox_exporter's probe_success, as Prometheus's query_range returns it.
# $source is the host that runs the exporter.
"time,source,target,sent,received",
( [ .data.result[]
    | .metric.instance as $target
    | .values[]
    | [.[0], $source, $target, 1, (.[1] | tonumber)] ]
  | sort[]
  | @csv )

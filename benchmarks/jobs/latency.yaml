description: the latency of nine links, one of which carries one of four loads
network:
  links:
    - {source: a, target: p}
    - {source: b, target: p}
    - {source: c, target: q}
    - {source: d, target: q}
    - {source: e, target: r}
    - {source: f, target: r}
    - {source: p, target: x, rate: 10Mbps, queue: 50}
    - {source: q, target: x}
    - {source: r, target: x}
  directed: false
  jitter: 200us
probes: {monitors: leaves, kind: round-trip}
agent: {model: latency, spacing: poisson, budget: 2000}
schedulers: [uniform, greedy]
trace: none
# Probes are few beside the traffic, since they would otherwise change the queue that they measure.
sweep:
  variant:
    - label: Poisson traffic
      agent.interval: 50ms
      traffic: [{from: a, to: c, kind: poisson, rate: 8Mbps}]
    - label: on-off traffic
      agent.interval: 100ms
      traffic:
        - {from: a, to: c, kind: poisson, rate: 6Mbps}
        - {from: b, to: d, kind: on-off, rate: 6Mbps, on: 50ms, off: 100ms}
    - label: TCP
      agent.interval: 200ms
      traffic: [{from: a, to: c, kind: tcp}, {from: b, to: d, kind: tcp}]
    - label: rare spikes
      agent.interval: 100ms
      traffic:
        - {from: a, to: c, kind: poisson, rate: 5Mbps}
        - {from: b, to: d, kind: on-off, rate: 200Mbps, on: 5ms, off: 10s}

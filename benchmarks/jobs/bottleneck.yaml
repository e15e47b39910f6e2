description: probes and Poisson traffic share a bottleneck at 101% load
network:
  links:
    - {source: a, target: left}
    - {source: b, target: left}
    - {source: left, target: right, rate: 10Mbps, queue: 10}
    - {source: right, target: c}
    - {source: right, target: d}
  loss: 0.5%
probes:
  routes: {ab: a>left>b, ac: a>left>right>c, ad: a>left>right>d, bc: b>left>right>c, cd: c>right>d}
traffic:
  - {from: b, to: d, kind: poisson, rate: 9.8Mbps, size: 1000}
schedulers: [uniform]
trace: none

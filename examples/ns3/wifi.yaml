description: the routes of wifi.cc, whose losses come from its radios
network:
  links:
    - {source: a, target: left}
    - {source: b, target: left}
    - {source: left, target: right}
    - {source: c, target: right}
    - {source: d, target: right}
agent:
  budget: 5000
  interval: 2ms
  timeout: 100ms
schedulers: [greedy]

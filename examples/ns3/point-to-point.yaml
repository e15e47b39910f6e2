description: the network of point-to-point.cc, whose losses only opal run reads
network:
  links:
    - {source: a, target: left, loss: 1%}
    - {source: b, target: left, loss: 30%}
    - {source: left, target: right, loss: 5%}
    - {source: c, target: right, loss: 2%}
    - {source: d, target: right, loss: 50%}
    - {source: e, target: right, loss: 10%}
agent:
  budget: 10000
  timeout: 20ms
schedulers: [greedy]

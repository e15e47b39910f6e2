description: round robin, the paper's method and ours, on a mesh with four bad links
network:
  generate: {mesh: {nodes: 20, links: 45}}
  loss: {uniform: [0, 1%]}
  faults: {count: 4, loss: {uniform: [10%, 30%]}}
probes:
  routing: source
agent:
  budget: 10000
replications: 80
trace: none
sweep:
  variant:
    - {label: round robin, probes.select: basis, agent.estimator: log-linear, schedulers: [uniform]}
    - {label: the paper, probes.select: basis, agent.estimator: log-linear, schedulers: [opal: {batch: 100}]}
    - {label: ours, probes.select: all, agent.estimator: mle, schedulers: [greedy]}

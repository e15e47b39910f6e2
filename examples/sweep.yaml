description: how the error falls with the budget, at two levels of loss
network:
  generate: {erdos-renyi: {nodes: 12, links: 20}}
probes:
  routing: source
schedulers: [uniform, greedy]
replications: 10
trace: none
sweep:
  network.loss: [2%, 20%]
  agent.budget: [2000, 8000, 32000]

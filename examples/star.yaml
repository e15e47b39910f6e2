description: a small star on which to try a scheduler
network:
  generate: {star: {links: 8}}
  loss: {uniform: [0, 0.8]}
probes:
  select: basis
agent:
  budget: 10000
schedulers: [uniform, greedy]
replications: 20

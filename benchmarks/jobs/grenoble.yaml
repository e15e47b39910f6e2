description: 48 hours of a radio testbed; give grenoble.k7.gz as network.file
network:
  threshold: 0.5
agent:
  duration: 48h
  interval: 1s
schedulers: [uniform, oracle, opal, greedy]
replications: 5
trace: none
sweep:
  agent.memory: [1h, 3h, 10h, forever]

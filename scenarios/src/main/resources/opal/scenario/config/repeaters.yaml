description: a grid of quantum repeaters, whose links' infidelity is learned from swapped pairs
network:
  generate: {grid: {rows: 4, columns: 5}}
  infidelity: {uniform: [0.5%, 10%]}
probes:
  routing: source
  max_hops: 8
agent:
  model: werner
  budget: 20000
schedulers: [uniform, opal, greedy, oracle]
instances: 30
trace: none

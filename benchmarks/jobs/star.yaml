description: two-hop probes over a 39-link star of lossy links
network:
  generate: {star: {links: 39}}
  loss: {uniform: [0, 0.2]}
probes:
  monitors: leaves
  select: basis
schedulers: [uniform]
trace: none

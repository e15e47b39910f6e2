description: the star's ring of neighbouring leaves, where each outcome moves every link's estimate
network:
  generate: {star: {links: 39}}
  loss: {uniform: [0, 0.2]}
probes: {file: ring.csv}
schedulers: [opal]
trace: none

description: a tree of nine links, which the script beside this file builds of network namespaces
network:
  file: links.csv
probes:
  monitors: leaves
  kind: round-trip
agent:
  precision: 2%

description: a fabric's link fails for two seconds, and routes avoid it after 50 ms
network:
  generate: {leaf-spine: {spines: 2, leaves: 3, hosts: 1}}
  loss: 0.1%
  reroute: 50ms
changes:
  - {at: 4s, link: leaf0>spine0, state: down}
  - {at: 6s, link: leaf0>spine0, state: up}
probes:
  monitors: leaves
  routing: ecmp
agent:
  duration: 10s
schedulers: [uniform]

description: a link degrades, fails and comes back, watched by an agent that forgets
network:
  generate: {star: {links: 6}}
  loss: 1%
changes:
  - {at: 10s, link: n0>n3, loss: 20%}
  - {at: 20s, link: n0>n3, state: down}
  - {at: 30s, link: n0>n3, state: up, loss: 1%}
agent:
  duration: 50s
  memory: 2s
  node: n1
  report_delay: 50ms
schedulers: [uniform, greedy]
replications: 10

description: multicast down a binary tree to 8 receivers
network:
  generate: {tree: {receivers: 8, fanout: 2}}
  loss: {uniform: [0, 0.1]}
probes:
  monitors: leaves
  senders: [n0]
  kind: multicast
schedulers: [uniform]
trace: none

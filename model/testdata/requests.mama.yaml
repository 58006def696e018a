mama: 1
rules: paper
processors:
  clients: {scheduling: inf}
  node: {replicas: 3, hang: 1e-5, maintenance: {every: 30d, takes: 10min}, fixed: true}
tasks:
  Users:
    processor: clients
    users: 10
    entries:
      visit: {calls: {site: 1, spare: 1}}
  Web:
    processor: node
    state: none
    hang: {mttf: 120d, mttr: 2min}
    entries:
      page: {demand: 1ms}
services:
  site: {pool: [page], retries: {times: 2, hangs: true}, patience: 30s}
  spare: {pool: [page], retries: 1}
architectures:
  cluster:
    agents: {kubelet: {processor: node}}
    managers: {control: {processor: node}}
    connectors:
      probe: {type: alive-watch, from: Web, to: Users, delay: 1s, hang: 25s}
      port: {type: alive-watch, from: node, to: Users, hang: never}
      heartbeat: {type: alive-watch, from: kubelet, to: control, withdraws: true}
layout:
  map: true

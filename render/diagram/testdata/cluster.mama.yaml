mama: 1
name: Every kind of redundancy
parameters: {members: 3}
zones:
  east: {failure: 1e-4}
  west: {failure: 1e-4}
processors:
  clients: {scheduling: inf}
  node: {replicas: 4, spread: [east, west], failure: 0.01}
  vault: {zones: [west], failure: 0.01}
tasks:
  Buyers: {processor: clients, users: 20, think: 1s, entries: {buy: {calls: {page: 1}}}}
  Web: {processor: node, replicas: 3, failure: 0.01, entries: {page: {demand: 2ms, calls: {database: 1, tips: 1}}}}
  Store: {processor: node, replicas: 3, offset: 1, failure: 0.01, entries: {query: {demand: 4ms}}}
  Tips: {processor: node, replicas: 2, entries: {suggest: {demand: 9ms}}}
  Archive: {processor: vault, entries: {recall: {demand: 20ms}}}
services:
  database: {alternatives: [shards, recall], switchover: 10s}
  shards: {pool: [query], need: majority}
  tips: {pool: [suggest], optional: true, worth: 10%}
architectures:
  managed:
    silence: {page: stop, database: leave}
    processors:
      master: {replicas: members, spread: [east, west], failure: 0.01}
    agents:
      kubelet: {processor: node}
    managers:
      control: {processor: master, failure: 0.01}
    quorums:
      raft: {members: [control]}
    connectors:
      probeWeb: {type: alive-watch, from: Web, to: kubelet, local: true, delay: 25s}
      probeStore: {type: alive-watch, from: Store, to: kubelet, local: true, delay: 25s}
      lease: {type: alive-watch, from: node, to: control, delay: 50s}
      ping: {type: alive-watch, from: vault, to: control}
      status: {type: status-watch, from: kubelet, to: control}
      routes: {type: notify, from: control, to: Web}
      dns: {type: notify, from: control, to: Buyers}

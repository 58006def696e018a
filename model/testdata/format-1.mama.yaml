# Every key of format 1. Later releases must open this file whole.
mama: 1
name: Everything
description: >-
  A model that uses each key once,
  with comments to keep.
parameters:
  q: 0.01      # a small chance
  repair: 4h
  twice: 2 * q

zones:
  rack: {failure: 1e-4}

processors:
  clients: {scheduling: inf}
  # the front end
  web: {scheduling: preemptive, cores: 4, speed: 1.5, failure: q, zones: [rack]}
  db:
    scheduling: ps
    failure: {mttf: 90d, mttr: repair}   # from the vendor

tasks:
  Buyers:  # a closed group
    processor: clients
    users: 20
    think: 2s
    weight: 10
    entries:
      buy: {calls: {order: 1}}
  Web:
    processor: web
    threads: 16
    priority: 2
    scheduling: priority
    failure: twice
    zones: [rack]
    entries:
      order:
        demand: 5ms
        cv2: 0.5
        think: 1ms
        calls: {store: 2}
        sends: {audit: 1}
        deterministic: true
        phase2: {demand: 1ms, calls: {write2: 0.5}}
        phase3: {demand: 2ms}
        priority: 1
      feed: {demand: 1ms, forwards: {write1: 0.5}, arrivals: 3, weight: 0.5}
  Primary: {processor: db, entries: {write1: {demand: 2ms}}}
  Standby: {processor: db, threads: inf, entries: {write2: {demand: 3ms}}}
  Log:
    processor: db
    entries:
      audit: {start: open}
    activities:
      open: {demand: 1ms, fork: [left, right]}
      left: {next: close}
      right: {loop: {again: 2}, next: close}
      again: {demand: 1ms, calls: {write2: 1}}
      close: {join: true, choose: {keep: 0.9, drop: 0.1}}
      keep: {replies: [audit]}
      drop: {replies: [audit]}

services:
  store: [write1, write2]   # best first

architectures:
  central:
    processors:
      ops: {failure: q}
    agents:
      ag: {processor: web}
    managers:
      m1: {processor: ops, failure: control.Manager.overall.incorrect_omission, zones: [rack]}
    connectors:
      c1: {type: alive-watch, from: db, to: m1}
      c2: {type: status-watch, from: m1, to: ag}
      c3: {type: notify, from: ag, to: Web, failure: 0.1%, zones: [rack]}

pipelines:
  control:
    stages:
      Monitor:
        feeds: Manager
        copies: 8
        input: {rate: 0.5, correct: 0.99}
        relevance: 0.4
        parts:
          C1: {mttf: 1000, mttr: 2}
          app:
            start: ok
            transitions:
              - {from: ok, to: confused, rate: q * input_rate, when: C1.up}
              - {from: confused, to: ok, rate: 3}   # a restart
        modes:
          - {name: silent, when: C1.down, omit: 1, catch: 1}
          - {name: erratic, when: app.confused, corrupt: 0.2, spurious: 0.5}
      Manager: {}

layout:
  application:
    Web: [40, 120]
  services:
    store: [60, 240]
  architectures:
    central:
      ops: [300, 0]
      m1: [16, 32]
  pipelines:
    control:
      Monitor: [0, 0]

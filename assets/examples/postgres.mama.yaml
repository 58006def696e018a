mama: 1
name: PostgreSQL under Patroni
description: >-
  The primary's Patroni holds a lease in etcd. When the lease runs out a standby is promoted, and when
  etcd loses its majority the primary steps down. So etcd can stop a healthy database: two members
  are worse than one, since both must be up. With three, most of what is left is the time that
  failovers take. Only a crashed postgres is given up early: a hung one, a dead Patroni and a dead host
  all cost the lease. Timings are Patroni's defaults, with primary_start_timeout at 0 and no failsafe
  mode. Failure rates and costs are assumptions, and lost writes are not counted.
parameters:
  # From "Dynamic Configuration Settings" in Patroni's manual.
  ttl: 30s
  loopWait: 10s
  # From the haproxy.cfg that comes with Patroni.
  inter: 3s
  fall: 3
  rise: 2
  promotion: 1s  # measured, on a small database
  # A failure comes, on average, half a loop after the last renewal, and half an interval before a check.
  expiry: ttl - loopWait / 2
  takeover: promotion + (rise - 0.5) * inter
  # After a crash, Patroni steps down at its next loop, and HAProxy keeps the old primary for `fall` checks more.
  stepDown: loopWait / 2 + max(0, (fall - 0.5) * inter - takeover)
  # Assumptions.
  patience: 0s    # how long clients keep trying
  repair: 2h      # to bring a host back
  restart: 10min  # to bring a process back

# A node is lost with its Patroni, which alone renews the lease and answers HAProxy's check.
zones:
  patroni.1: {failure: {mttf: 180d, mttr: restart}}
  patroni.2: {failure: {mttf: 180d, mttr: restart}}

processors:
  clients: {scheduling: inf}
  gateway: {cores: 2, cost: 40}
  db:
    replicas: 2
    spread: [patroni.1, patroni.2]
    cores: 4
    failure: {mttf: 90d, mttr: repair}
    hang: {mttf: 2y, mttr: repair}
    maintenance: {every: 90d, takes: 10min}  # patches, after a switchover
    cost: 300

tasks:
  Clients:
    processor: clients
    users: 200
    think: 500ms
    objective: {availability: 99.998%, window: 30d}
    entries:
      request: {calls: {forward: 1}}
  HAProxy:
    processor: gateway
    threads: inf
    entries:
      forward: {demand: 0.2ms, calls: {database: 1}}
  Postgres:
    processor: db
    threads: 32
    failure: {mttf: 40d, mttr: restart}
    hang: {mttf: 120d, mttr: restart}
    entries:
      query: {demand: 6ms}

services:
  database: {alternatives: [query], switchover: takeover, patience: patience}

architectures:
  three-etcd:
    silence: leave
    processors:
      store: {replicas: 3, failure: {mttf: 90d, mttr: repair}, cost: 40}
    managers:
      etcd: {processor: store, failure: {mttf: 60d, mttr: restart}}
    quorums:
      raft: {members: [etcd]}
    connectors:
      poll: {type: alive-watch, from: Postgres, to: etcd, delay: stepDown, hang: expiry}
      lease: {type: alive-watch, from: db, to: etcd, delay: expiry}
      check: {type: notify, from: etcd, to: HAProxy}
  one-etcd:
    silence: leave
    processors:
      store: {replicas: 1, failure: {mttf: 90d, mttr: repair}, cost: 40}
    managers:
      etcd: {processor: store, failure: {mttf: 60d, mttr: restart}}
    quorums:
      raft: {members: [etcd]}
    connectors:
      poll: {type: alive-watch, from: Postgres, to: etcd, delay: stepDown, hang: expiry}
      lease: {type: alive-watch, from: db, to: etcd, delay: expiry}
      check: {type: notify, from: etcd, to: HAProxy}
  two-etcd:
    silence: leave
    processors:
      store: {replicas: 2, failure: {mttf: 90d, mttr: repair}, cost: 40}
    managers:
      etcd: {processor: store, failure: {mttf: 60d, mttr: restart}}
    quorums:
      raft: {members: [etcd]}
    connectors:
      poll: {type: alive-watch, from: Postgres, to: etcd, delay: stepDown, hang: expiry}
      lease: {type: alive-watch, from: db, to: etcd, delay: expiry}
      check: {type: notify, from: etcd, to: HAProxy}

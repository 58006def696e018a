mama: 1
name: Redis under Sentinel
description: >-
  Clients keep their connection to the master whatever becomes of the Sentinels, and a failover needs
  a majority of them. Two Sentinels beside the two servers cannot fail over when the master's host
  goes, since one of two is no majority: Redis's manual forbids that layout, and asks for three. With
  three, nearly all the downtime is the 30 s that they wait before they act, so try a downAfter of
  5 s. Failure rates and costs are assumptions. False alarms, lost writes and split networks are not
  counted.
parameters:
  servers: 2
  downAfter: 30s  # the default of down-after-milliseconds, from sentinel.conf
  # A Sentinel pings once a second, and counts a hang from the first ping that gets no answer.
  unanswered: downAfter + 0.5s
  promotion: 1s   # measured
  # Assumptions.
  patience: 0s    # how long clients keep trying
  repair: 2h      # to bring a host back
  restart: 10min  # to bring a process back

processors:
  clients: {scheduling: inf}
  box: {replicas: servers, cores: 2, failure: {mttf: 90d, mttr: repair}, hang: {mttf: 2y, mttr: repair}, cost: 120}

tasks:
  Clients:
    processor: clients
    users: 500
    think: 100ms
    objective: {availability: 99.997%, window: 30d}
    entries:
      request: {calls: {cache: 1}}
  Redis:
    processor: box
    failure: {mttf: 40d, mttr: restart}
    hang: {mttf: 120d, mttr: restart}
    entries:
      get: {demand: 0.1ms}

services:
  cache: {alternatives: [get], switchover: promotion, patience: patience}

architectures:
  three-sentinels:
    silence: stay
    processors:
      witness: {failure: {mttf: 90d, mttr: repair}, cost: 20}
    managers:
      Sentinel: {processor: box, failure: {mttf: 180d, mttr: restart}}
      Tiebreaker: {processor: witness, failure: {mttf: 180d, mttr: restart}}
    quorums:
      vote: {members: [Sentinel, Tiebreaker]}
    connectors:
      ping: {type: alive-watch, from: Redis, to: Sentinel, delay: downAfter, hang: unanswered}
      pingBox: {type: alive-watch, from: box, to: Sentinel, delay: downAfter, hang: unanswered}
      announce: {type: notify, from: Sentinel, to: Clients}
      ping3: {type: alive-watch, from: Redis, to: Tiebreaker, delay: downAfter, hang: unanswered}
      pingBox3: {type: alive-watch, from: box, to: Tiebreaker, delay: downAfter, hang: unanswered}
      announce3: {type: notify, from: Tiebreaker, to: Clients}
  two-sentinels:
    silence: stay
    managers:
      Sentinel: {processor: box, failure: {mttf: 180d, mttr: restart}}
    quorums:
      vote: {members: [Sentinel]}
    connectors:
      ping: {type: alive-watch, from: Redis, to: Sentinel, delay: downAfter, hang: unanswered}
      pingBox: {type: alive-watch, from: box, to: Sentinel, delay: downAfter, hang: unanswered}
      announce: {type: notify, from: Sentinel, to: Clients}

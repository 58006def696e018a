mama: 1
name: Web servers behind HAProxy
description: >-
  A crashed server refuses connections, so HAProxy retries on another and nothing is lost. A hung one
  accepts them, and takes its share of the requests until the health check gives it up. A TCP check
  never does. Monthly patches and weekly rolling restarts drain one server at a time, and cost nothing
  while the rest can carry the load: try 2 servers. Timings are HAProxy's defaults, with option
  redispatch. Failure rates and costs are assumptions, and HAProxy itself is taken not to fail.
parameters:
  servers: 3
  # The defaults in HAProxy's configuration manual.
  inter: 2s            # between checks
  fall: 3              # failed checks in a row
  checkTimeout: inter  # `timeout check`
  retries: 3
  # A failure comes, on average, half an interval before a check. A check that gets no answer waits for one.
  refused: (fall - 0.5) * inter
  unanswered: refused + fall * checkTimeout
  # Assumptions.
  repair: 1h     # to bring a host back
  restart: 5min  # to bring a process back

processors:
  internet: {scheduling: inf}
  edge: {cores: 2, cost: 40}
  host:
    replicas: servers
    cores: 4
    scheduling: ps
    failure: {mttf: 180d, mttr: repair}
    maintenance: {every: 30d, takes: 15min}  # the patch window
    cost: 100

tasks:
  Clients:
    processor: internet
    users: 1000
    think: 4s
    objective: {availability: 99.99%, window: 30d, response: 100ms}
    entries:
      request: {calls: {forward: 1}, deterministic: true}
  HAProxy:
    processor: edge
    threads: inf
    entries:
      forward: {demand: 0.2ms, calls: {site: 1}, deterministic: true}
  Web:
    processor: host
    threads: inf
    failure: {mttf: 30d, mttr: restart}
    hang: {mttf: 60d, mttr: restart}
    maintenance: {every: 7d, takes: 1min}  # the rolling restart
    entries:
      page: {demand: 20ms}

services:
  site: {pool: [page], retries: retries}

architectures:
  http-check:
    connectors:
      check: {type: alive-watch, from: Web, to: HAProxy, delay: refused, hang: unanswered}
      checkHost: {type: alive-watch, from: host, to: HAProxy, delay: unanswered}
  tcp-check:
    connectors:
      check: {type: alive-watch, from: Web, to: HAProxy, delay: refused, hang: never}
      checkHost: {type: alive-watch, from: host, to: HAProxy, delay: unanswered}

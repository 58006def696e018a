mama: 1
name: Web servers behind nginx
description: >-
  nginx has no active health check. It tries the next server when one refuses or times out, and then
  leaves the bad one out for a while. So crashes cost nothing, and hangs cost only writers, since a POST
  that a server has received is not sent again. To see max_fails=0, fail the check in a what-if: a hung
  server then fails its share of the writes until it is restarted. Clients are taken to wait longer than
  proxy_read_timeout. Failure rates and costs are assumptions, and nginx itself is taken not to fail.
parameters:
  servers: 3
  # Assumptions.
  readTimeout: 10s  # proxy_read_timeout. Its default of 60 s is longer than most clients wait
  restart: 5min     # to bring a process back

processors:
  internet: {scheduling: inf}
  edge: {cores: 2, cost: 40}
  host: {replicas: servers, cores: 4, scheduling: ps, cost: 100}

tasks:
  Writers:
    processor: internet
    users: 50
    think: 4s
    objective: {availability: 99.999%, window: 30d}
    entries:
      write: {calls: {post: 1}, deterministic: true}
  Readers:
    processor: internet
    users: 450
    think: 4s
    objective: {availability: 99.999%, window: 30d}
    entries:
      read: {calls: {get: 1}, deterministic: true}
  nginx:
    processor: edge
    threads: inf
    entries:
      post: {demand: 0.2ms, calls: {writes: 1}, deterministic: true}
      get: {demand: 0.2ms, calls: {reads: 1}, deterministic: true}
  Web:
    processor: host
    threads: inf
    failure: {mttf: 30d, mttr: restart}
    hang: {mttf: 60d, mttr: restart}
    entries:
      page: {demand: 20ms}

services:
  # By default, proxy_next_upstream goes on until it has tried every server.
  writes: {pool: [page], retries: servers - 1}
  reads: {pool: [page], retries: {times: servers - 1, hangs: true}}

architectures:
  passive-check:
    connectors:
      check: {type: alive-watch, from: Web, to: nginx, hang: readTimeout}

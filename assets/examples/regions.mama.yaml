mama: 1
name: Two regions behind DNS failover
description: >-
  Each region shares its pages among three servers, and needs two of them. Visitors use the east. They
  leave a server, or the whole region, only when health checks have failed and their cached DNS answer
  has run out. A page without tips is worth less, but is still served. The west is far, and too slow for
  the objective, so the hours spent there count as bad time: faster checks save minutes, and cannot meet
  it. Timings are Amazon Route 53's. Failure rates, costs and the 60 s to live are assumptions.
parameters:
  # HealthCheckConfig in Route 53's API reference: a check every 30 s, or 10 s, and 3 failures in a row.
  failureThreshold: 3
  checkTimeout: 2s  # to answer, once connected
  # Assumptions.
  timeToLive: 60s
  cached: timeToLive / 2  # what is left of it, on average, for a region's record or a server's
  repair: 1h              # to bring a server back

zones:
  east: {failure: {mttf: 1y, mttr: 2h}}
  west: {failure: {mttf: 1y, mttr: 2h}}

processors:
  internet: {scheduling: inf}
  eastHost: {replicas: 3, cores: 8, zones: [east], failure: {mttf: 180d, mttr: repair}, hang: {mttf: 1y, mttr: repair}, cost: 200}
  westHost: {replicas: 3, cores: 8, zones: [west], failure: {mttf: 180d, mttr: repair}, hang: {mttf: 1y, mttr: repair}, cost: 200}

tasks:
  Visitors:
    processor: internet
    users: 1000
    think: 5s
    objective: {availability: 99.99%, window: 30d, response: 100ms}
    entries:
      visit: {calls: {site: 1, tips: 1}}
  EastWeb: {processor: eastHost, threads: inf, entries: {eastPage: {demand: 40ms}}}
  WestWeb: {processor: westHost, threads: inf, entries: {westPage: {demand: 40ms, think: 90ms}}}  # the round trip
  Tips: {processor: eastHost, replicas: 1, threads: inf, failure: {mttf: 20d, mttr: repair}, entries: {suggest: {demand: 5ms}}}

services:
  site: {alternatives: [eastSite, westSite], switchover: cached}
  eastSite: {pool: [eastPage], need: 2, switchover: cached}
  westSite: {pool: [westPage], need: 2, switchover: cached}
  tips: {pool: [suggest], optional: true, worth: 10%}

architectures:
  standard-checks:
    silence: stay
    processors:
      dns: {}
    managers:
      checker: {processor: dns, failure: {mttf: 1y, mttr: 1h}, cost: 3}
    connectors:
      checkEast: {type: alive-watch, from: eastHost, to: checker, delay: (failureThreshold - 0.5) * 30s, hang: (failureThreshold - 0.5) * 30s + checkTimeout}
      checkWest: {type: alive-watch, from: westHost, to: checker, delay: (failureThreshold - 0.5) * 30s, hang: (failureThreshold - 0.5) * 30s + checkTimeout}
      answer: {type: notify, from: checker, to: Visitors}
  fast-checks:
    silence: stay
    processors:
      dns: {}
    managers:
      checker: {processor: dns, failure: {mttf: 1y, mttr: 1h}, cost: 9}
    connectors:
      checkEast: {type: alive-watch, from: eastHost, to: checker, delay: (failureThreshold - 0.5) * 10s, hang: (failureThreshold - 0.5) * 10s + checkTimeout}
      checkWest: {type: alive-watch, from: westHost, to: checker, delay: (failureThreshold - 0.5) * 10s, hang: (failureThreshold - 0.5) * 10s + checkTimeout}
      answer: {type: notify, from: checker, to: Visitors}

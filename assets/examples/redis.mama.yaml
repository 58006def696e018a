mama: 1
name: Redis with sentinels
description: >-
  A web application and a queue worker use a Redis master, and its replica when the master is down.
  Sentinels ping both servers, and each client asks the sentinels where to go. The lesson is that
  where the watchers sit matters more than how many there are. Two sentinels beside the two servers
  do worse than one on a host of its own: each host is vouched for only by the sentinel on the
  other, so losing either stops everyone. Two beside the clients need no more machines, and lose almost
  nothing, since a sentinel that dies with its host takes only that host's client with it.
  Simplifications: MAMA has no quorum, so one sentinel's word is enough here, where real ones need a
  majority, and so at least three of them, to fail over. A client that hears from no sentinel stops,
  where a real one keeps its connection. Failover takes no time and loses no writes, and the network
  never splits.
parameters:
  qHost: 0.002     # failure probability of a host
  qProcess: 0.001  # of a process
  qRack: 0.0005    # of a whole rack

zones:
  rackA: {failure: qRack}
  rackB: {failure: qRack}

processors:
  outside: {scheduling: inf}
  webHost: {cores: 4, failure: qHost}
  jobHost: {cores: 2, failure: qHost}
  cache1: {failure: qHost, zones: [rackA]}
  cache2: {failure: qHost, zones: [rackB]}

tasks:
  Visitors:
    processor: outside
    users: 300
    think: 1s
    entries:
      visit: {calls: {page: 1}}
  Jobs:
    processor: outside
    users: 20
    think: 200ms
    weight: 0.2
    entries:
      submit: {calls: {job: 1}}
  Web:
    processor: webHost
    threads: 32
    failure: qProcess
    entries:
      page: {demand: 8ms, calls: {redis: 4}}
  Worker:
    processor: jobHost
    threads: 4
    failure: qProcess
    entries:
      job: {demand: 15ms, calls: {redis: 10}}
  Master:
    processor: cache1
    failure: qProcess
    entries:
      onMaster: {demand: 0.2ms}
  Replica:
    processor: cache2
    failure: qProcess
    entries:
      onReplica: {demand: 0.2ms}

services:
  redis: [onMaster, onReplica]

architectures:
  single:
    processors:
      watchHost: {failure: qHost}
    managers:
      sentinel1: {processor: watchHost, failure: qProcess}
    connectors:
      c1: {type: alive-watch, from: Master, to: sentinel1}
      c2: {type: alive-watch, from: Replica, to: sentinel1}
      c3: {type: alive-watch, from: cache1, to: sentinel1}
      c4: {type: alive-watch, from: cache2, to: sentinel1}
      c5: {type: notify, from: sentinel1, to: Web}
      c6: {type: notify, from: sentinel1, to: Worker}
  with-servers:
    managers:
      sentinel1: {processor: cache1, failure: qProcess}
      sentinel2: {processor: cache2, failure: qProcess}
    connectors:
      c1: {type: alive-watch, from: Master, to: sentinel1}
      c2: {type: alive-watch, from: Replica, to: sentinel1}
      c3: {type: alive-watch, from: cache2, to: sentinel1}
      c4: {type: notify, from: sentinel1, to: Web}
      c5: {type: notify, from: sentinel1, to: Worker}
      c6: {type: alive-watch, from: Master, to: sentinel2}
      c7: {type: alive-watch, from: Replica, to: sentinel2}
      c8: {type: alive-watch, from: cache1, to: sentinel2}
      c9: {type: notify, from: sentinel2, to: Web}
      c10: {type: notify, from: sentinel2, to: Worker}
  with-clients:
    managers:
      sentinel1: {processor: webHost, failure: qProcess}
      sentinel2: {processor: jobHost, failure: qProcess}
    connectors:
      c1: {type: alive-watch, from: Master, to: sentinel1}
      c2: {type: alive-watch, from: Replica, to: sentinel1}
      c3: {type: alive-watch, from: cache1, to: sentinel1}
      c4: {type: alive-watch, from: cache2, to: sentinel1}
      c5: {type: notify, from: sentinel1, to: Web}
      c6: {type: notify, from: sentinel1, to: Worker}
      c7: {type: alive-watch, from: Master, to: sentinel2}
      c8: {type: alive-watch, from: Replica, to: sentinel2}
      c9: {type: alive-watch, from: cache1, to: sentinel2}
      c10: {type: alive-watch, from: cache2, to: sentinel2}
      c11: {type: notify, from: sentinel2, to: Web}
      c12: {type: notify, from: sentinel2, to: Worker}

layout:
  architectures:
    with-clients:
      outside: [0, 130]
      webHost: [220, 0]
      jobHost: [220, 260]
      cache1: [600, 90]
      cache2: [600, 330]

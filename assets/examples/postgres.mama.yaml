mama: 1
name: A PostgreSQL primary and standby under Patroni-style agents
description: >-
  A proxy sends each query to the primary, or to the standby once it hears that the primary is down.
  An agent beside each database reports to etcd, which also notices a silent host, and confd passes
  the news to the proxy. The lesson is that a standby is only as good as the path that announces it.
  With one etcd member, losing that member stops a healthy primary, much as Patroni demotes a leader
  that cannot renew its key. Three members remove that weakness, and leave confd and the primary's
  agent as the next ones. Simplifications: MAMA has no quorum, so one live member of three is enough
  here, where etcd needs two. A dead agent beside a live primary is an outage here, where Patroni
  would let the key expire and promote the standby. Failover takes no time and loses no data.
parameters:
  repair: 2h      # mean time to bring a host back
  restart: 10min  # mean time to bring a process back

processors:
  clients: {scheduling: inf}
  gateway: {cores: 2, failure: {mttf: 5y, mttr: repair}}
  db1: {cores: 4, failure: {mttf: 90d, mttr: repair}}
  db2: {cores: 2, failure: {mttf: 90d, mttr: repair}}

tasks:
  Clients:
    processor: clients
    users: 200
    think: 500ms
    entries:
      request: {calls: {query: 1}}
  Proxy:
    processor: gateway
    threads: inf
    failure: {mttf: 2y, mttr: restart}
    entries:
      query: {demand: 0.2ms, calls: {database: 1}}
  Primary:
    processor: db1
    threads: 32
    failure: {mttf: 30d, mttr: restart}
    entries:
      onPrimary: {demand: 6ms}
  Standby:
    processor: db2
    threads: 32
    failure: {mttf: 30d, mttr: restart}
    entries:
      onStandby: {demand: 6ms}

services:
  database: [onPrimary, onStandby]

architectures:
  one-etcd:
    processors:
      store1: {failure: {mttf: 90d, mttr: repair}}
    agents:
      patroni1: {processor: db1, failure: {mttf: 180d, mttr: restart}}
      patroni2: {processor: db2, failure: {mttf: 180d, mttr: restart}}
      confd: {processor: gateway, failure: {mttf: 180d, mttr: restart}}
    managers:
      etcd1: {processor: store1, failure: {mttf: 60d, mttr: restart}}
    connectors:
      c1: {type: alive-watch, from: Primary, to: patroni1}
      c2: {type: alive-watch, from: Standby, to: patroni2}
      c3: {type: notify, from: confd, to: Proxy}
      c4: {type: status-watch, from: patroni1, to: etcd1}
      c5: {type: status-watch, from: patroni2, to: etcd1}
      c6: {type: alive-watch, from: db1, to: etcd1}
      c7: {type: alive-watch, from: db2, to: etcd1}
      c8: {type: notify, from: etcd1, to: confd}
  three-etcd:
    processors:
      store1: {failure: {mttf: 90d, mttr: repair}}
      store2: {failure: {mttf: 90d, mttr: repair}}
      store3: {failure: {mttf: 90d, mttr: repair}}
    agents:
      patroni1: {processor: db1, failure: {mttf: 180d, mttr: restart}}
      patroni2: {processor: db2, failure: {mttf: 180d, mttr: restart}}
      confd: {processor: gateway, failure: {mttf: 180d, mttr: restart}}
    managers:
      etcd1: {processor: store1, failure: {mttf: 60d, mttr: restart}}
      etcd2: {processor: store2, failure: {mttf: 60d, mttr: restart}}
      etcd3: {processor: store3, failure: {mttf: 60d, mttr: restart}}
    connectors:
      c1: {type: alive-watch, from: Primary, to: patroni1}
      c2: {type: alive-watch, from: Standby, to: patroni2}
      c3: {type: notify, from: confd, to: Proxy}
      c4: {type: status-watch, from: patroni1, to: etcd1}
      c5: {type: status-watch, from: patroni2, to: etcd1}
      c6: {type: alive-watch, from: db1, to: etcd1}
      c7: {type: alive-watch, from: db2, to: etcd1}
      c8: {type: notify, from: etcd1, to: confd}
      c9: {type: status-watch, from: patroni1, to: etcd2}
      c10: {type: status-watch, from: patroni2, to: etcd2}
      c11: {type: alive-watch, from: db1, to: etcd2}
      c12: {type: alive-watch, from: db2, to: etcd2}
      c13: {type: notify, from: etcd2, to: confd}
      c14: {type: status-watch, from: patroni1, to: etcd3}
      c15: {type: status-watch, from: patroni2, to: etcd3}
      c16: {type: alive-watch, from: db1, to: etcd3}
      c17: {type: alive-watch, from: db2, to: etcd3}
      c18: {type: notify, from: etcd3, to: confd}

layout:
  architectures:
    three-etcd:
      clients: [0, 180]
      gateway: [190, 110]
      store1: [480, 20]
      store2: [480, 180]
      store3: [480, 340]
      db1: [900, 0]
      db2: [900, 260]

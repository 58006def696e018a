mama: 1
name: Two services on Kubernetes, in three zones
description: >-
  Each service has a pod in each zone, and its callers share their requests among the pods. Without
  the control plane, pods go on serving, but nobody takes a dead one out of the endpoints. So a
  control plane in one zone costs little until that zone goes, and its pods go on getting their share
  of the calls. With a control plane in every zone, nearly all the downtime is the time to notice: a pod
  that exits is seen at once, a hung one waits for its probe, and a dead node for its lease. Timings are
  Kubernetes's defaults. Failure rates and costs are assumptions, and callers do not retry.
parameters:
  # "Configure Liveness, Readiness and Startup Probes": a probe every 10 s, 1 s to answer, and 3 failures in a row.
  probePeriod: 10s
  probeTimeout: 1s
  failureThreshold: 3
  unready: (failureThreshold - 0.5) * probePeriod + probeTimeout
  # The default of kube-controller-manager's --node-monitor-grace-period. After a kubelet has been
  # silent for that long, its pods are marked unready, which is what withdraws says.
  nodeGrace: 50s
  # Assumptions.
  propagation: 1s  # of each change through the API server
  repair: 30min    # to replace a node
  restart: 2min    # to bring a pod back

zones:
  zoneA: {failure: {mttf: 3y, mttr: 3h}}
  zoneB: {failure: {mttf: 3y, mttr: 3h}}
  zoneC: {failure: {mttf: 3y, mttr: 3h}}

processors:
  internet: {scheduling: inf}
  edge: {scheduling: inf}
  node: {replicas: 3, spread: [zoneA, zoneB, zoneC], cores: 4, scheduling: ps, failure: {mttf: 180d, mttr: repair}, cost: 150}

tasks:
  Visitors:
    processor: internet
    users: 450
    think: 1s
    objective: {availability: 99.99%, window: 30d, response: 200ms, percentile: 95}
    entries:
      visit: {calls: {route: 1}}
  Balancer:
    processor: edge
    threads: inf
    entries:
      route: {demand: 0.1ms, calls: {page: 1}}
  Web:
    processor: node
    threads: 32
    failure: {mttf: 40d, mttr: restart}
    hang: {mttf: 120d, mttr: restart}
    entries:
      page: {demand: 6ms, calls: {lookup: 2}}
  Catalog:
    processor: node
    threads: 32
    failure: {mttf: 40d, mttr: restart}
    hang: {mttf: 120d, mttr: restart}
    entries:
      lookup: {demand: 2ms}

architectures:
  regional:
    silence: stay
    processors:
      master: {replicas: 3, spread: [zoneA, zoneB, zoneC], failure: {mttf: 180d, mttr: repair}, cost: 70}
    agents:
      kubelet: {processor: node, failure: {mttf: 90d, mttr: 1min}}
      proxy: {processor: node, failure: {mttf: 90d, mttr: 1min}}
    managers:
      control: {processor: master, failure: {mttf: 60d, mttr: 5min}}
    quorums:
      raft: {members: [control]}
    connectors:
      probeWeb: {type: alive-watch, from: Web, to: kubelet, local: true, hang: unready}
      probeCatalog: {type: alive-watch, from: Catalog, to: kubelet, local: true, hang: unready}
      status: {type: status-watch, from: kubelet, to: control, delay: propagation}
      lease: {type: alive-watch, from: node, to: control, delay: nodeGrace}
      heartbeat: {type: alive-watch, from: kubelet, to: control, delay: nodeGrace, withdraws: true}
      targets: {type: notify, from: control, to: Balancer, delay: propagation}
      endpoints: {type: notify, from: control, to: proxy, delay: propagation}
      rules: {type: notify, from: proxy, to: Web, local: true}
  zonal:
    silence: stay
    processors:
      master: {zones: [zoneA], failure: {mttf: 180d, mttr: repair}, cost: 70}
    agents:
      kubelet: {processor: node, failure: {mttf: 90d, mttr: 1min}}
      proxy: {processor: node, failure: {mttf: 90d, mttr: 1min}}
    managers:
      control: {processor: master, failure: {mttf: 60d, mttr: 5min}}
    connectors:
      probeWeb: {type: alive-watch, from: Web, to: kubelet, local: true, hang: unready}
      probeCatalog: {type: alive-watch, from: Catalog, to: kubelet, local: true, hang: unready}
      status: {type: status-watch, from: kubelet, to: control, delay: propagation}
      lease: {type: alive-watch, from: node, to: control, delay: nodeGrace}
      heartbeat: {type: alive-watch, from: kubelet, to: control, delay: nodeGrace, withdraws: true}
      targets: {type: notify, from: control, to: Balancer, delay: propagation}
      endpoints: {type: notify, from: control, to: proxy, delay: propagation}
      rules: {type: notify, from: proxy, to: Web, local: true}

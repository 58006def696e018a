mama: 1
name: A service across three Kubernetes zones
description: >-
  A load balancer keeps each third of the traffic in its own zone, and sends it to the next zone when
  the pod there is gone. Kubelets probe the pods, the control plane watches the kubelets and the
  nodes, and it tells the balancer which endpoints are ready. The lesson is that three zones of
  servers are not three zones of service while the control plane lives in one. Under the zonal
  architecture, losing zone A stops everything, although two healthy pods remain. The regional one
  has a control plane in each zone. Simplifications: MAMA has no quorum, so one control plane of
  three is enough here, where etcd needs two. A balancer that hears nothing stops here, where a real
  one keeps its last list of endpoints, so the zonal figures are pessimistic. A pod behind a dead
  kubelet is neither used nor given up. Lost pods are not rescheduled, and traffic moves at once.
parameters:
  qZone: 0.0005  # failure probability of a whole zone
  qNode: 0.001   # of a node
  qPod: 0.002    # of a pod
  qKubelet: 0.0001
  qControl: 0.0005

zones:
  zoneA: {failure: qZone}
  zoneB: {failure: qZone}
  zoneC: {failure: qZone}

processors:
  internet: {scheduling: inf}
  edge: {scheduling: inf}
  nodeA: {cores: 4, scheduling: ps, failure: qNode, zones: [zoneA]}
  nodeB: {cores: 4, scheduling: ps, failure: qNode, zones: [zoneB]}
  nodeC: {cores: 4, scheduling: ps, failure: qNode, zones: [zoneC]}

tasks:
  UsersA:
    processor: internet
    users: 150
    think: 1s
    entries:
      browseA: {calls: {routeA: 1}}
  UsersB:
    processor: internet
    users: 150
    think: 1s
    entries:
      browseB: {calls: {routeB: 1}}
  UsersC:
    processor: internet
    users: 150
    think: 1s
    entries:
      browseC: {calls: {routeC: 1}}
  Balancer:
    processor: edge
    threads: inf
    entries:
      routeA: {demand: 1ms, calls: {nearA: 1}}
      routeB: {demand: 1ms, calls: {nearB: 1}}
      routeC: {demand: 1ms, calls: {nearC: 1}}
  PodA:
    processor: nodeA
    threads: 16
    failure: qPod
    entries:
      serveA: {demand: 16ms}
  PodB:
    processor: nodeB
    threads: 16
    failure: qPod
    entries:
      serveB: {demand: 16ms}
  PodC:
    processor: nodeC
    threads: 16
    failure: qPod
    entries:
      serveC: {demand: 16ms}

services:
  nearA: [serveA, serveB, serveC]
  nearB: [serveB, serveC, serveA]
  nearC: [serveC, serveA, serveB]

architectures:
  zonal:
    processors:
      masterA: {failure: qNode, zones: [zoneA]}
    agents:
      kubeletA: {processor: nodeA, failure: qKubelet}
      kubeletB: {processor: nodeB, failure: qKubelet}
      kubeletC: {processor: nodeC, failure: qKubelet}
    managers:
      controlA: {processor: masterA, failure: qControl}
    connectors:
      c1: {type: alive-watch, from: PodA, to: kubeletA}
      c2: {type: alive-watch, from: PodB, to: kubeletB}
      c3: {type: alive-watch, from: PodC, to: kubeletC}
      c4: {type: status-watch, from: kubeletA, to: controlA}
      c5: {type: alive-watch, from: nodeA, to: controlA}
      c6: {type: status-watch, from: kubeletB, to: controlA}
      c7: {type: alive-watch, from: nodeB, to: controlA}
      c8: {type: status-watch, from: kubeletC, to: controlA}
      c9: {type: alive-watch, from: nodeC, to: controlA}
      c10: {type: notify, from: controlA, to: Balancer}
  regional:
    processors:
      masterA: {failure: qNode, zones: [zoneA]}
      masterB: {failure: qNode, zones: [zoneB]}
      masterC: {failure: qNode, zones: [zoneC]}
    agents:
      kubeletA: {processor: nodeA, failure: qKubelet}
      kubeletB: {processor: nodeB, failure: qKubelet}
      kubeletC: {processor: nodeC, failure: qKubelet}
    managers:
      controlA: {processor: masterA, failure: qControl}
      controlB: {processor: masterB, failure: qControl}
      controlC: {processor: masterC, failure: qControl}
    connectors:
      c1: {type: alive-watch, from: PodA, to: kubeletA}
      c2: {type: alive-watch, from: PodB, to: kubeletB}
      c3: {type: alive-watch, from: PodC, to: kubeletC}
      c4: {type: status-watch, from: kubeletA, to: controlA}
      c5: {type: alive-watch, from: nodeA, to: controlA}
      c6: {type: status-watch, from: kubeletB, to: controlA}
      c7: {type: alive-watch, from: nodeB, to: controlA}
      c8: {type: status-watch, from: kubeletC, to: controlA}
      c9: {type: alive-watch, from: nodeC, to: controlA}
      c10: {type: notify, from: controlA, to: Balancer}
      c11: {type: status-watch, from: kubeletA, to: controlB}
      c12: {type: alive-watch, from: nodeA, to: controlB}
      c13: {type: status-watch, from: kubeletB, to: controlB}
      c14: {type: alive-watch, from: nodeB, to: controlB}
      c15: {type: status-watch, from: kubeletC, to: controlB}
      c16: {type: alive-watch, from: nodeC, to: controlB}
      c17: {type: notify, from: controlB, to: Balancer}
      c18: {type: status-watch, from: kubeletA, to: controlC}
      c19: {type: alive-watch, from: nodeA, to: controlC}
      c20: {type: status-watch, from: kubeletB, to: controlC}
      c21: {type: alive-watch, from: nodeB, to: controlC}
      c22: {type: status-watch, from: kubeletC, to: controlC}
      c23: {type: alive-watch, from: nodeC, to: controlC}
      c24: {type: notify, from: controlC, to: Balancer}

layout:
  application:
    UsersA: [60, 90]
    UsersB: [400, 90]
    UsersC: [740, 90]
    internet: [480, 0]
    Balancer: [330, 210]
    edge: [770, 220]
    PodA: [0, 520]
    PodB: [380, 520]
    PodC: [760, 520]
    nodeA: [20, 620]
    nodeB: [400, 620]
    nodeC: [780, 620]
  services:
    nearA: [130, 340]
    nearB: [410, 340]
    nearC: [690, 340]
  architectures:
    regional:
      internet: [0, 180]
      edge: [190, 260]
      masterA: [420, 60]
      masterB: [420, 270]
      masterC: [420, 480]
      nodeA: [860, 0]
      nodeB: [860, 220]
      nodeC: [860, 440]

mama: 1
# Names, requests and activity graphs that LQNS would refuse as they are.
name: 'A "hard" $one \ <&>'
processors: {"a b": {scheduling: inf}, "a_b": {scheduling: ps, cores: 2, speed: 2}, p: {scheduling: preemptive}, "数据": {scheduling: priority, cores: 2}, "-1": {}}
tasks:
  "1": {processor: a b, users: 3, think: 2, entries: {s: {calls: {Café: 1, g1: 1, g2: 0.5, g3: 1, g4: 1, svc: 1, both: 1}, sends: {both: 0.2, g2: 0.1}}}}
  log: {processor: p, priority: 2, threads: 2, scheduling: priority, entries: {Café: {demand: 0.1, cv2: 0, think: 0.1, priority: 2, phase3: {demand: 0.1, calls: {e5: 2}, deterministic: true}}, Cafe: {arrivals: 0.1, demand: 0.1, forwards: {e5: 0.5}}}}
  "<x>&\"": {processor: 数据, threads: inf, entries: {both: {demand: 0.1, arrivals: 0.1, forwards: {e5: 0.5}}, "inf": {}}}
  sqrt: {processor: "-1", entries: {e5: {demand: 0.01}}}
  G:
    processor: a_b
    threads: 3
    entries: {g1: {start: a}, g2: {start: f}, g3: {start: l}, g4: {start: k}}
    activities:
      a: {demand: 0.1, choose: {b: 0.3, f: 0.7}}
      b: {demand: 0.1, replies: [g1], next: f}
      f: {fork: [x, y, j]}
      x: {choose: {x1: 0.5, j: 0.5}, demand: 0.1}
      x1: {demand: 0.2, next: j}
      y: {demand: 0.1, next: j, calls: {e5: 1}}
      j: {join: true, demand: 0.1}
      l: {loop: {x1: 2, k: 0.5}}
      k: {fork: [m, n]}
      m: {demand: 0.1, fork: [m1, m2]}
      m1: {demand: 0.3}
      m2: {demand: 0.2}
      n: {demand: 0.2}
services: {svc: [both, inf]}

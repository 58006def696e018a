mama: 1
name: Every mark of the application's notation
zones:
  rack: {failure: 1e-4}
processors:
  clients: {scheduling: inf}
  web: {cores: 4, failure: {mttf: 90d, mttr: 4h}, zones: [rack]}
  store: {speed: 2}
tasks:
  Buyers:
    processor: clients
    users: 20
    think: 2s
    entries:
      buy: {calls: {order: 1}}
  Web:
    processor: web
    threads: inf
    entries:
      order: {start: parse}
      feed: {arrivals: 0.5, demand: 1ms, phase2: {demand: 4ms, calls: {lookup: 2}}, sends: {log: 1}}
    activities:
      parse: {demand: 1ms, fork: [price, stock]}
      price: {demand: 2ms, loop: {rule: 3}, next: answer}
      rule: {demand: 1ms}
      stock: {calls: {lookup: 1}, next: answer}
      answer: {join: true, replies: [order]}
  Cache:
    processor: store
    entries:
      lookup: {demand: 1ms, forwards: {read: 0.1}}
  Disk:
    processor: store
    entries:
      read: {demand: 8ms}
      log: {demand: 2ms}

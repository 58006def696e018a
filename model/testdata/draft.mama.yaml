mama: 1
parameters: {crash: 30d}
processors: {clients: {scheduling: inf}, host: {}}
tasks:
  Users: {processor: clients, users: 1, entries: {visit: {calls: {page: 1}}}}
  Web: {processor: host, entries: {page: {calls: {tips: 1}}}}
  Tips: {processor: host, failure: {mttf: crash, mttr: 1min}, entries: {tips: {}}}
draft:
  guesses: {crash: 30d}
  questions:
    - {ask: need, about: tips, from: page}

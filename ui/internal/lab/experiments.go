//go:build lab && linux

package main

import "time"

const (
	sec = time.Second
	ms  = time.Millisecond
)

// The setups that several experiments share. None has the settings that the examples were written from.
var (
	twoServers   = haproxy{check: httpCheck, servers: 2, inter: 1 * sec, fall: 2}
	fiveServers  = haproxy{check: httpCheck, servers: 5, inter: 3 * sec, fall: 2}
	quickChecks  = haproxy{check: httpCheck, servers: 4, inter: 500 * ms, fall: 5}
	oneCheck     = haproxy{check: httpCheck, servers: 2, inter: 4 * sec, fall: 1, checkTimeout: 1 * sec}
	tcpChecks    = haproxy{check: tcpCheck, servers: 5, inter: 1500 * ms, fall: 4}
	redispatch   = haproxy{check: httpCheck, servers: 2, inter: 1500 * ms, fall: 3, retries: 2}
	blindRetries = haproxy{check: noCheck, servers: 5, retries: 2}

	nginxReads  = nginx{servers: 2, readTimeout: 1500 * ms}
	nginxWrites = nginx{servers: 2, readTimeout: 1500 * ms, post: true}

	threeSentinels = sentinel{servers: 2, downAfter: 3 * sec}
	fiveSentinels  = sentinel{servers: 4, downAfter: 8 * sec}

	oneEtcd   = patroni{etcds: 1, ttl: 20 * sec, loopWait: 4 * sec, inter: 1 * sec, fall: 3, rise: 2}
	threeEtcd = patroni{etcds: 3, ttl: 25 * sec, loopWait: 7 * sec, inter: 1500 * ms, fall: 2, rise: 3}
)

var experiments = []experiment{
	{twoServers, "Web.1"},
	{twoServers, "Web.1:hang"},
	{twoServers, "Web.1:stop"},
	{twoServers, "Web.1,Web.2"},
	{fiveServers, "Web.1"},
	{fiveServers, "Web.1:hang"},
	{fiveServers, "Web.1,Web.2"},
	{fiveServers, "Web.1,Web.2:hang"},
	{fiveServers, "Web.1:stop"},
	{fiveServers, "Web.1:stop,Web.2"},
	{quickChecks, "Web.1"},
	{quickChecks, "Web.1:hang"},
	{oneCheck, "Web.1"},
	{oneCheck, "Web.1:hang"},
	{tcpChecks, "Web.1"},
	{tcpChecks, "Web.1:hang"},
	{redispatch, "Web.1"},
	{redispatch, "Web.1:hang"},
	{haproxy{check: noCheck, servers: 2}, "Web.1"},
	{haproxy{check: noCheck, servers: 5, retries: 1}, "Web.1,Web.2"},
	{blindRetries, "Web.1,Web.2"},
	{blindRetries, "Web.1:hang"},

	{nginxReads, "Web.1"},
	{nginxReads, "Web.1:hang"},
	{nginxWrites, "Web.1"},
	{nginxWrites, "Web.1:hang"},
	{nginx{servers: 5, readTimeout: 1800 * ms, post: true}, "Web.1,Web.2:hang"},
	{nginx{servers: 5, readTimeout: 500 * ms, blind: true}, "Web.1,Web.2:hang"},
	{nginx{servers: 5, readTimeout: 500 * ms, blind: true, post: true}, "Web.1:hang"},

	{threeSentinels, "Redis.1"},
	{threeSentinels, "Redis.1:hang"},
	{threeSentinels, "box.1"},
	{threeSentinels, "Tiebreaker,Redis.1"},
	{threeSentinels, "Sentinel.1,Tiebreaker,Redis.1"},
	{threeSentinels, "Redis.1,Sentinel.1,Tiebreaker"},
	{fiveSentinels, "Redis.1"},
	{fiveSentinels, "box.1:hang"},
	{fiveSentinels, "Redis.1,Redis.2"},
	{sentinel{servers: 2, downAfter: 6 * sec, patience: 3 * sec}, "Redis.1"},
	{sentinel{servers: 2, downAfter: 2 * sec, patience: 5 * sec}, "Redis.1"},
	{sentinel{servers: 2, downAfter: 3 * sec, noWitness: true}, "box.1"},

	{oneEtcd, "Postgres.1"},
	{oneEtcd, "Postgres.1:hang"},
	{oneEtcd, "patroni.1"},
	{oneEtcd, "db.1"},
	{oneEtcd, "db.1:stop"},
	{oneEtcd, "etcd.1"},
	{threeEtcd, "Postgres.1"},
	{threeEtcd, "db.1:hang"},
	{threeEtcd, "db.1:stop"},
	{threeEtcd, "etcd.1,db.1"},
	{threeEtcd, "etcd.1,etcd.2"},
	{patroni{etcds: 1, ttl: 20 * sec, loopWait: 4 * sec, inter: 1 * sec, fall: 3, rise: 2, patience: 5 * sec}, "db.1:stop"},
}

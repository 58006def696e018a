//go:build lab && linux

package main

import (
	"context"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/redis/go-redis/v9"
	"github.com/redis/go-redis/v9/logging"
)

// sentinel is Redis on some boxes, with a Sentinel on each and one more on a witness.
type sentinel struct {
	servers   int
	downAfter time.Duration
	patience  time.Duration
	// noWitness leaves the extra Sentinel out.
	noWitness bool
}

const (
	// masterName is what the Sentinels call the set of servers.
	masterName = "cache"
	// endlessPool is more connections than a run asks for. Once as many dials have failed as its pool
	// holds, the client dials only once a second, which would add up to a second to each failover.
	endlessPool = 100_000
)

func init() { logging.Disable() } // the client logs each failure that the lab causes

func (s sentinel) question() question {
	q := question{example: "redis", architecture: "three-sentinels", group: "Clients"}
	q.set = []setting{count("servers", s.servers), seconds("downAfter", s.downAfter)}
	if s.patience > 0 {
		q.set = append(q.set, seconds("patience", s.patience))
	}
	if s.noWitness {
		q.architecture = "two-sentinels"
	}
	return q
}

// period is the time between a Sentinel's pings.
func (sentinel) period() time.Duration { return time.Second }

func (s sentinel) recovery() time.Duration { return s.downAfter + 8*time.Second }

func (s sentinel) start(ctx context.Context, r *rig) (*system, error) {
	ports, err := freePorts(s.servers)
	if err != nil {
		return nil, err
	}
	var sentinels []string
	for i := range ports {
		if err := startRedis(ctx, r, ports, i); err != nil {
			return nil, err
		}
		sentinels = append(sentinels, copyName("Sentinel", i))
		r.hosts[copyName("box", i)] = []string{copyName("Redis", i), copyName("Sentinel", i)}
	}
	if !s.noWitness {
		sentinels = append(sentinels, "Tiebreaker")
	}
	addresses, err := s.startSentinels(ctx, r, sentinels, ports[0])
	if err != nil {
		return nil, err
	}
	// The client's own retries are off, so that patience is all the retrying that there is.
	client := redis.NewFailoverClient(&redis.FailoverOptions{
		MasterName:            masterName,
		SentinelAddrs:         addresses,
		MaxRetries:            -1,
		DialerRetries:         1,
		PoolSize:              endlessPool,
		ContextTimeoutEnabled: true,
	})
	r.onClose(func() { client.Close() })
	write := func(ctx context.Context) error { return client.Incr(ctx, "visits").Err() }
	return &system{request: withPatience(s.patience, write)}, nil
}

// startRedis runs the server with that index. The first is the master, and the rest take over in order.
func startRedis(ctx context.Context, r *rig, ports []int, index int) error {
	config := fmt.Sprintf("bind 127.0.0.1\nport %d\nsave \"\"\nrepl-diskless-sync-delay 0\nreplica-priority %d\n", ports[index], index+1)
	ready := "role:master"
	if index > 0 {
		config += fmt.Sprintf("replicaof 127.0.0.1 %d\n", ports[0])
		ready = "master_link_status:up"
	}
	if err := r.start(copyName("Redis", index), config, "redis-server", configFile); err != nil {
		return err
	}
	return awaitInfo(ctx, r, ports[index], ready)
}

// startSentinels returns their addresses, once each knows all the others and all the replicas.
func (s sentinel) startSentinels(ctx context.Context, r *rig, names []string, master int) ([]string, error) {
	ports, err := freePorts(len(names))
	if err != nil {
		return nil, err
	}
	majority := len(names)/2 + 1
	for i, name := range names {
		config := strings.Join([]string{
			"bind 127.0.0.1",
			"port " + strconv.Itoa(ports[i]),
			fmt.Sprintf("sentinel monitor %s 127.0.0.1 %d %d", masterName, master, majority),
			fmt.Sprintf("sentinel down-after-milliseconds %s %d", masterName, s.downAfter.Milliseconds()),
		}, "\n")
		if err := r.start(name, config, "redis-server", configFile, "--sentinel"); err != nil {
			return nil, err
		}
	}
	var addresses []string
	for _, port := range ports {
		if err := awaitInfo(ctx, r, port, fmt.Sprintf("slaves=%d,sentinels=%d", s.servers-1, len(names))); err != nil {
			return nil, err
		}
		addresses = append(addresses, address(port))
	}
	return addresses, nil
}

// awaitInfo waits until the INFO of a server or a Sentinel has the wanted text.
func awaitInfo(ctx context.Context, r *rig, port int, want string) error {
	client := redis.NewClient(&redis.Options{Addr: address(port)})
	defer client.Close()
	return r.await(ctx, want, func(ctx context.Context) error {
		info, err := client.Info(ctx).Result()
		if err == nil && !strings.Contains(info, want) {
			return fmt.Errorf("port %d does not report it", port)
		}
		return err
	})
}

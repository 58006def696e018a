//go:build lab && linux

package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/jackc/pgx/v5/pgxpool"
	"golang.org/x/sys/unix"
)

// patroni is two PostgreSQL servers under Patroni, with its lock in etcd, behind HAProxy.
type patroni struct {
	etcds    int
	ttl      time.Duration
	loopWait time.Duration
	// inter, fall and rise set HAProxy's check.
	inter    time.Duration
	fall     int
	rise     int
	patience time.Duration
}

// A node is the ports of one PostgreSQL and its Patroni.
type node struct{ postgres, api int }

// startingNodes lets few nodes start at once. That takes seconds of processor time, which would delay other runs.
var startingNodes = make(chan struct{}, 2)

func (p patroni) question() question {
	architectures := map[int]string{1: "one-etcd", 2: "two-etcd", 3: "three-etcd"}
	q := question{example: "postgres", architecture: architectures[p.etcds], group: "Clients"}
	q.set = []setting{seconds("ttl", p.ttl), seconds("loopWait", p.loopWait), seconds("inter", p.inter), count("fall", p.fall), count("rise", p.rise)}
	if p.patience > 0 {
		q.set = append(q.set, seconds("patience", p.patience))
	}
	return q
}

func (p patroni) period() time.Duration { return p.loopWait }

func (p patroni) recovery() time.Duration {
	return p.ttl + p.loopWait + time.Duration(p.rise)*p.inter + 5*time.Second
}

// retryTimeout is the longest that Patroni's manual allows: loop_wait + 2 * retry_timeout <= ttl.
func (p patroni) retryTimeout() time.Duration {
	return ((p.ttl - p.loopWait) / 2).Truncate(time.Second)
}

func (p patroni) start(ctx context.Context, r *rig) (*system, error) {
	etcd, err := startEtcd(ctx, r, p.etcds)
	if err != nil {
		return nil, err
	}
	primary, err := p.startNode(ctx, r, 0, etcd, "/primary")
	if err != nil {
		return nil, err
	}
	standby, err := p.startNode(ctx, r, 1, etcd, "/replica")
	if err != nil {
		return nil, err
	}
	// As in the haproxy.cfg that comes with Patroni.
	lines := []string{
		"mode tcp",
		"option httpchk GET /primary",
		fmt.Sprintf("default-server check inter %d fall %d rise %d on-marked-down shutdown-sessions", p.inter.Milliseconds(), p.fall, p.rise),
	}
	for i, n := range []node{primary, standby} {
		lines = append(lines, fmt.Sprintf("server %s %s port %d", copyName("db", i), address(n.postgres), n.api))
	}
	// The nodes get ready in step with their loops. HAProxy's checks must not be in step with them too.
	if err := sleep(ctx, rand.N(p.inter)); err != nil {
		return nil, err
	}
	front, err := startHAProxy(ctx, r, lines)
	if err != nil {
		return nil, err
	}
	standbyIsOut := func(ctx context.Context) error { return tellHAProxy(ctx, r, "show stat", ",DOWN,") }
	if err := r.await(ctx, "HAProxy to pass over the standby", standbyIsOut); err != nil {
		return nil, err
	}
	write, err := p.connect(ctx, r, front)
	if err != nil {
		return nil, err
	}
	return &system{
		request:   withPatience(p.patience, write),
		stop:      func(ctx context.Context, host string) error { return switchOver(ctx, r, primary, host) },
		awaitBeat: func(ctx context.Context) error { return awaitRenewal(ctx, r) },
	}, nil
}

const patroniConfig = `scope: lab
name: %[1]s
restapi: {listen: "%[2]s", connect_address: "%[2]s"}
etcd3: {hosts: "%[3]s"}
watchdog: {mode: "off"}
bootstrap:
  dcs: {ttl: %.0[4]f, loop_wait: %.0[5]f, retry_timeout: %.0[6]f, primary_start_timeout: 0}
  initdb: [no-sync, {wal-segsize: "1"}, {auth: trust}, {locale: C}]
postgresql:
  listen: "%[7]s"
  connect_address: "%[7]s"
  data_dir: %[8]q
  bin_dir: %[9]q
  pgpass: pgpass
  authentication: {superuser: {username: postgres}, replication: {username: replicator}}
  basebackup: [no-sync, {checkpoint: fast}]
  parameters: {unix_socket_directories: "", fsync: "off", shared_buffers: 8MB, dynamic_shared_memory_type: mmap}
`

// startNode runs a Patroni, which runs PostgreSQL, and waits until its API confirms the role.
func (p patroni) startNode(ctx context.Context, r *rig, index int, etcd []string, role string) (node, error) {
	ports, err := freePorts(2)
	if err != nil {
		return node{}, err
	}
	n := node{postgres: ports[0], api: ports[1]}
	initdb, err := findProgram("initdb")
	if err != nil {
		return node{}, err
	}
	host := copyName("db", index)
	agent := copyName("patroni", index)
	database := copyName("Postgres", index)
	r.hosts[host] = []string{agent, database}
	r.onClose(func() { freeSharedMemory(r.folder(database)) })
	config := fmt.Sprintf(patroniConfig, host, address(n.api), strings.Join(etcd, ","),
		p.ttl.Seconds(), p.loopWait.Seconds(), p.retryTimeout().Seconds(),
		address(n.postgres), r.folder(database), filepath.Dir(initdb))

	startingNodes <- struct{}{}
	defer func() { <-startingNodes }()
	if err := r.start(agent, config, "python3", "-m", "patroni", configFile); err != nil {
		return node{}, err
	}
	return n, r.await(ctx, host+" to pass "+role, httpRequest(http.MethodGet, n.api, role))
}

// freeSharedMemory removes the System V segment that a killed PostgreSQL leaves, and names in its lock file.
func freeSharedMemory(dataFolder string) {
	const segmentLine = 6
	text, _ := os.ReadFile(filepath.Join(dataFolder, "postmaster.pid")) // a server that shut down left neither
	if lines := strings.Split(string(text), "\n"); len(lines) > segmentLine {
		var key, id int
		if _, err := fmt.Sscan(lines[segmentLine], &key, &id); err == nil {
			_, _ = unix.SysvShmCtl(id, unix.IPC_RMID, nil) // it may be gone already
		}
	}
}

// connect returns a request that only a primary can serve, once the standby is streaming.
func (p patroni) connect(ctx context.Context, r *rig, port int) (request, error) {
	connections := timeout/interval + 1 // so that requests that hang keep no other waiting
	pool, err := pgxpool.New(ctx, fmt.Sprintf("postgres://postgres@%s/postgres?sslmode=disable&connect_timeout=%.0f&pool_max_conns=%d",
		address(port), timeout.Seconds(), connections))
	if err != nil {
		return nil, err
	}
	r.onClose(pool.Close)
	streaming := func(ctx context.Context) error {
		var standby string
		return pool.QueryRow(ctx, "select application_name from pg_stat_replication where state = 'streaming' and application_name = 'db.2'").Scan(&standby)
	}
	write := func(ctx context.Context) error {
		_, err := pool.Exec(ctx, "select pg_current_xact_id()")
		return err
	}
	return write, r.await(ctx, "the standby to stream", streaming)
}

// awaitRenewal returns when the first primary's Patroni next logs that it has renewed its lock.
func awaitRenewal(ctx context.Context, r *rig) error {
	renewals := func() int {
		text, _ := os.ReadFile(filepath.Join(r.folder("patroni.1"), logFile))
		return bytes.Count(text, []byte("the leader with the lock"))
	}
	before := renewals()
	return r.await(ctx, "Patroni's loop", func(context.Context) error {
		if renewals() == before {
			return errors.New("the lock was not renewed")
		}
		return nil
	})
}

// switchOver does what `patronictl switchover` does, and then turns the old primary's host off.
func switchOver(ctx context.Context, r *rig, primary node, host string) error {
	ctx, cancel := context.WithTimeout(ctx, startLimit)
	defer cancel()
	if err := sendHTTP(ctx, http.MethodPost, primary.api, "/switchover", fmt.Sprintf(`{"leader": %q}`, host)); err != nil {
		return err
	}
	return r.crash(host)
}

// startEtcd runs a cluster, and returns its members' addresses.
func startEtcd(ctx context.Context, r *rig, members int) ([]string, error) {
	clientPorts, clientErr := freePorts(members)
	peerPorts, peerErr := freePorts(members)
	if err := errors.Join(clientErr, peerErr); err != nil {
		return nil, err
	}
	var cluster []string
	for i, port := range peerPorts {
		cluster = append(cluster, copyName("etcd", i)+"=http://"+address(port))
	}
	for i := range members {
		name := copyName("etcd", i)
		clientURL := "http://" + address(clientPorts[i])
		peerURL := "http://" + address(peerPorts[i])
		err := r.start(name, "", "etcd", "--name", name, "--unsafe-no-fsync", "--initial-cluster", strings.Join(cluster, ","),
			"--listen-client-urls", clientURL, "--advertise-client-urls", clientURL,
			"--listen-peer-urls", peerURL, "--initial-advertise-peer-urls", peerURL)
		if err != nil {
			return nil, err
		}
	}
	var addresses []string
	for _, port := range clientPorts {
		if err := r.await(ctx, "etcd", httpRequest(http.MethodGet, port, "/health")); err != nil {
			return nil, err
		}
		addresses = append(addresses, address(port))
	}
	return addresses, nil
}

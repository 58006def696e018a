package catalog

const (
	sentinelSetting = `(?i)down.after.milliseconds[= ]+(?:[^\s\d]\S* +)?(\d{1,9})`
	sentinelSource  = "Sentinel's down-after-milliseconds"
)

// products is the table. A row with no name stands for a kind of workload, and not for one product.
var products = []Product{
	// Databases
	{Name: "PostgreSQL", Role: Database, Words: "postgres postgresql postgis pgvector pgvecto-rs timescaledb pg psql pgsql", Copies: Standby},
	{Name: "Patroni", Family: "postgres", Role: Database, Words: "patroni spilo", Commands: "patroni", Variables: "PATRONI_NAME PATRONI_POSTGRESQL_ SPILO_",
		Copies: Standby, Watcher: Lease, Notice: 30, Setting: `\bttl: *(\d{1,9})`, Unit: 1, Source: "Patroni's ttl"},
	{Name: "repmgr", Family: "postgres", Role: Database, Words: "repmgr", Copies: Standby, Watcher: Peers, Notice: 60, Source: "repmgr's reconnect_attempts times reconnect_interval"},
	{Name: "MySQL", Role: Database, Words: "mysql mariadb percona", Copies: Standby},
	{Name: "Galera", Family: "mysql", Role: Database, Words: "galera xtradb pxc", Copies: Quorum, Notice: 5, Source: "Galera's evs.suspect_timeout"},
	{Name: "SQL Server", Role: Database, Words: "mssql sqlserver sql-edge", Copies: Standby},
	{Name: "MongoDB", Role: Database, Words: "mongo mongodb", Commands: "mongod", Copies: Standby, Watcher: Peers, Notice: 10, Source: "MongoDB's electionTimeoutMillis"},
	{Name: "Cassandra", Role: Database, Words: "cassandra scylla scylladb", Copies: Quorum},
	{Name: "CockroachDB", Role: Database, Words: "cockroach cockroachdb", Copies: Quorum},
	{Name: "TiKV", Role: Database, Words: "tikv", Copies: Quorum},
	{Name: "YugabyteDB", Role: Database, Words: "yugabyte yugabytedb", Copies: Quorum},
	{Name: "Elasticsearch", Role: Database, Words: "elasticsearch opensearch graylog-datanode wazuh-indexer", Copies: Quorum, Notice: 30, Source: "Elasticsearch's follower_check timeout times retry_count"},
	{Name: "ClickHouse", Role: Database, Words: "clickhouse"},
	{Name: "CouchDB", Role: Database, Words: "couchdb"},
	{Name: "Neo4j", Role: Database, Words: "neo4j", Copies: Quorum},
	{Name: "InfluxDB", Role: Database, Words: "influxdb"},
	{Name: "DynamoDB", Role: Database, Words: "dynamodb dynamodb-local"},
	{Name: "MinIO", Role: Database, Words: "minio", Copies: Quorum},
	{Name: "SeaweedFS", Role: Database, Words: "seaweedfs"},
	{Name: "Solr", Role: Database, Words: "solr"},
	{Name: "Meilisearch", Role: Database, Words: "meilisearch"},
	{Name: "Qdrant", Role: Database, Words: "qdrant", Copies: Shards},
	{Name: "Weaviate", Role: Database, Words: "weaviate", Copies: Shards},
	{Role: Database, Words: "db database", Copies: Standby},

	// Caches
	{Name: "Redis", Role: Cache, Words: "redis valkey keydb dragonfly", Copies: Standby},
	{Name: "Redis Cluster", Family: "redis", Role: Cache, Words: "redis-cluster valkey-cluster", Variables: "REDIS_NODES VALKEY_NODES", Copies: Quorum, Notice: 15, Source: "Redis's cluster-node-timeout"},
	{Name: "Redis Sentinel", Family: "redis", Role: Sentinel, Words: "sentinel", Commands: "redis-sentinel valkey-sentinel",
		Copies: Quorum, Notice: 30, Setting: sentinelSetting, Unit: 1e-3, Source: sentinelSource},
	{Name: "Redis with Sentinels", Family: "redis", Role: Cache, Words: "redis-with-sentinel",
		Copies: Standby, Watcher: Peers, Notice: 30, Setting: sentinelSetting, Unit: 1e-3, Source: sentinelSource},
	{Name: "Memcached", Role: Cache, Words: "memcached memcache"},
	{Name: "Hazelcast", Role: Cache, Words: "hazelcast"},

	// Brokers
	{Name: "Kafka", Role: Broker, Words: "kafka", Variables: "KAFKA_BROKER_ID KAFKA_NODE_ID KAFKA_CFG_NODE_ID", Copies: Quorum, Notice: 9, Source: "Kafka's broker.session.timeout.ms"},
	{Name: "Redpanda", Family: "kafka", Role: Broker, Words: "redpanda", Copies: Quorum},
	{Name: "RabbitMQ", Role: Broker, Words: "rabbitmq rabbit", Copies: Quorum, Notice: 60, Source: "RabbitMQ's net_ticktime"},
	{Name: "NATS", Role: Broker, Words: "nats nats-streaming"},
	{Name: "ActiveMQ", Role: Broker, Words: "activemq artemis", Copies: Standby},
	{Name: "Pulsar", Role: Broker, Words: "pulsar"},
	{Name: "MQTT", Role: Broker, Words: "mosquitto emqx vernemq"},

	// Coordinators
	{Name: "etcd", Role: Coordinator, Words: "etcd", Commands: "etcd", Copies: Quorum, Notice: 1, Source: "etcd's election-timeout"},
	{Name: "ZooKeeper", Role: Coordinator, Words: "zookeeper zk clickhouse-keeper", Copies: Quorum, Notice: 10, Source: "syncLimit times tickTime in ZooKeeper's sample configuration"},
	{Name: "Consul", Role: Coordinator, Words: "consul", Copies: Quorum},
	{Name: "Vault", Role: Server, Words: "vault openbao", Copies: Quorum},

	// Proxies
	{Name: "nginx", Role: Proxy, Words: "nginx openresty", Commands: "nginx"},
	{Name: "HAProxy", Role: Proxy, Words: "haproxy", Commands: "haproxy"},
	{Name: "Traefik", Role: Proxy, Words: "traefik", ServesRoutes: true},
	{Name: "ingress controller", Role: Proxy, Words: "ingress-controller nginx-controller nginx-ingress ingressgateway nginx-proxy", ServesRoutes: true},
	{Role: Proxy, Words: "proxy gateway apigateway lb loadbalancer balancer router envoy caddy httpd apache kong apisix varnish pgbouncer pgpool pgcat proxysql maxscale mongos", Commands: "mongos"},

	// What requests can do without
	{Role: Directory, Words: "eureka nacos discovery service-registry naming-server dns dns-proxy dnsmasq unbound flagd unleash flipt flagsmith"},
	{Role: Configuration, Words: "config config-server configserver"},
	{Role: Mail, Words: "mail mailer email smtp postfix exim mailhog mailpit mailcatch mailcatcher maildev inbucket"},
	{Role: Telemetry, Words: "otelcol otel otlp opentelemetry jaeger zipkin tempo prometheus grafana loki fluentd fluent-bit logstash filebeat metricbeat statsd " +
		"datadog kibana alertmanager cadvisor promtail telegraf alloy apm kube-state-metrics metrics-server exporter pushgateway vector tracing pyroscope seq " +
		"monitoring turbine turbine-stream hystrix"},
	{Role: LoadGenerator, Words: "load loadgen load-gen loadgenerator load-generator load-test loadtest load-tester load-driver traffic-generator virtual-customer virtual-user " +
		"locust locust-worker k6 jmeter gatling wrk wrk2 fortio"},
	{Role: Console, Words: "adminer pgadmin pgweb phpmyadmin mongo-express redis-commander redisinsight kafdrop akhq kowl control-center portainer dozzle flower " +
		"admin-server admin-tools tools cli docs swagger kiali dashboards visualizer"},
	{Role: Controller, Words: "controller operator controller-manager watchtower watchdog ofelia autoheal certbot acme-companion cert-manager coredns istiod socket-proxy"},
	{Role: Sidecar, Words: "proxyv2 istio-proxy linkerd-proxy daprd cloud-sql-proxy cloudsql-proxy gce-proxy kube-rbac-proxy git-sync reloader configmap-reload sidecar"},
}

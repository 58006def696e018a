package catalog

import (
	"slices"
	"strings"
)

// Operator says what an operator runs for one kind of object.
type Operator struct {
	// Group and Kind are the object's.
	Group, Kind string
	// Runs is a word of the product.
	Runs string
	// Replicas is the path to the count in the object's spec. The counts of a list's items add up.
	Replicas string
	// Usual is the count where the object gives none.
	Usual int
	// Promotes is set where the operator, or what it sets up, fails a primary over.
	Promotes bool
	// Services are the names of the Services and Secrets that lead to it, with * for the object's name.
	Services string
}

var operators = []Operator{
	{Group: "postgresql.cnpg.io", Kind: "Cluster", Runs: "postgres", Replicas: "instances", Usual: 1, Promotes: true, Services: "*-rw *-ro *-r *-app *-superuser"},
	{Group: "acid.zalan.do", Kind: "postgresql", Runs: "patroni", Replicas: "numberOfInstances", Usual: 1, Services: "* *-repl *-pooler"},
	{Group: "postgres-operator.crunchydata.com", Kind: "PostgresCluster", Runs: "patroni", Replicas: "instances.replicas", Usual: 1, Services: "*-primary *-ha *-replicas *-pgbouncer *-pguser-*"},
	{Group: "pgv2.percona.com", Kind: "PerconaPGCluster", Runs: "patroni", Replicas: "instances.replicas", Usual: 1, Services: "*-primary *-ha *-replicas *-pgbouncer *-pguser-*"},
	{Group: "mysql.oracle.com", Kind: "InnoDBCluster", Runs: "mysql", Replicas: "instances", Usual: 1, Promotes: true, Services: "* *-instances"},
	{Group: "pxc.percona.com", Kind: "PerconaXtraDBCluster", Runs: "galera", Replicas: "pxc.size", Usual: 3, Services: "*-haproxy *-proxysql *-pxc"},
	{Group: "k8s.mariadb.com", Kind: "MariaDB", Runs: "mariadb", Replicas: "replicas", Usual: 1, Promotes: true, Services: "* *-primary *-secondary"},
	{Group: "mongodbcommunity.mongodb.com", Kind: "MongoDBCommunity", Runs: "mongo", Replicas: "members", Usual: 3, Services: "*-svc"},
	{Group: "psmdb.percona.com", Kind: "PerconaServerMongoDB", Runs: "mongo", Replicas: "replsets.size", Usual: 3, Services: "*-rs0 *-mongos"},
	{Group: "cassandra.datastax.com", Kind: "CassandraDatacenter", Runs: "cassandra", Replicas: "size", Usual: 1},
	{Group: "crdb.cockroachlabs.com", Kind: "CrdbCluster", Runs: "cockroach", Replicas: "nodes", Usual: 3, Services: "* *-public"},
	{Group: "elasticsearch.k8s.elastic.co", Kind: "Elasticsearch", Runs: "elasticsearch", Replicas: "nodeSets.count", Usual: 1, Services: "*-es-http *-es-internal-http"},
	{Group: "opensearch.opster.io", Kind: "OpenSearchCluster", Runs: "opensearch", Replicas: "nodePools.replicas", Usual: 1, Services: "*"},
	{Group: "clickhouse.altinity.com", Kind: "ClickHouseInstallation", Runs: "clickhouse", Replicas: "configuration.clusters.layout.replicasCount", Usual: 1, Services: "clickhouse-*"},
	{Group: "minio.min.io", Kind: "Tenant", Runs: "minio", Replicas: "pools.servers", Usual: 1, Services: "minio *-hl"},
	{Group: "databases.spotahome.com", Kind: "RedisFailover", Runs: "redis-with-sentinel", Replicas: "redis.replicas", Usual: 3, Services: "rfs-* rfr-* rfrm-*"},
	{Group: "redis.redis.opstreelabs.in", Kind: "Redis", Runs: "redis", Usual: 1, Services: "* *-headless"},
	{Group: "redis.redis.opstreelabs.in", Kind: "RedisReplication", Runs: "redis", Replicas: "clusterSize", Usual: 3, Promotes: true, Services: "* *-master *-replica"},
	{Group: "redis.redis.opstreelabs.in", Kind: "RedisCluster", Runs: "redis-cluster", Replicas: "clusterSize", Usual: 3, Services: "*-leader *-follower"},
	{Group: "dragonflydb.io", Kind: "Dragonfly", Runs: "dragonfly", Replicas: "replicas", Usual: 1, Promotes: true, Services: "*"},
	{Group: "kafka.strimzi.io", Kind: "Kafka", Runs: "kafka", Replicas: "kafka.replicas", Usual: 1, Services: "*-kafka-bootstrap *-kafka-brokers"},
	{Group: "platform.confluent.io", Kind: "Kafka", Runs: "kafka", Replicas: "replicas", Usual: 1, Services: "*"},
	{Group: "cluster.redpanda.com", Kind: "Redpanda", Runs: "redpanda", Replicas: "clusterSpec.statefulset.replicas", Usual: 3, Services: "*"},
	{Group: "rabbitmq.com", Kind: "RabbitmqCluster", Runs: "rabbitmq", Replicas: "replicas", Usual: 1, Services: "* *-nodes *-default-user"},
	{Group: "etcd.database.coreos.com", Kind: "EtcdCluster", Runs: "etcd", Replicas: "size", Usual: 3, Services: "* *-client"},
	{Group: "zookeeper.pravega.io", Kind: "ZookeeperCluster", Runs: "zookeeper", Replicas: "replicas", Usual: 3, Services: "*-client *-headless"},
	{Group: "k8s.keycloak.org", Kind: "Keycloak", Replicas: "instances", Usual: 1, Services: "*-service"},
	{Group: "opentelemetry.io", Kind: "OpenTelemetryCollector", Runs: "otelcol", Replicas: "replicas", Usual: 1, Services: "*-collector"},
}

// OperatorOf finds the row for an object, or is nil.
func OperatorOf(apiVersion, kind string) *Operator {
	group, _, _ := strings.Cut(apiVersion, "/")
	at := slices.IndexFunc(operators, func(o Operator) bool { return o.Group == group && o.Kind == kind })
	if at < 0 {
		return nil
	}
	return &operators[at]
}

// ServiceNames gives the names that lead to an object's pods.
func (o *Operator) ServiceNames(object string) []string {
	return strings.Fields(strings.ReplaceAll(o.Services, "*", object))
}

package inventory

import (
	"path"
	"regexp"
	"strings"
	"unicode"
)

// Role is what a workload is for, as far as its name and image tell.
type Role int

// The roles.
const (
	Server        Role = iota
	Store              // a database, a cache or a message broker
	Telemetry          // it collects or shows traces, metrics or logs
	LoadGenerator      // it stands in for users
	Console            // an operator's tool
)

// These match a name's words, joined by hyphens. They match at the end, since a
// release's name goes in front: otel-demo-cart is no collector.
var (
	telemetryName = regexp.MustCompile(`(^|-)(otelcol|otel|otlp|opentelemetry-collector|jaeger|zipkin|tempo|prometheus|grafana|loki|fluentd|fluent-bit|` +
		`logstash|filebeat|statsd|datadog|kibana|alertmanager|cadvisor|promtail|telegraf|alloy|apm|kube-state-metrics)` +
		`(-(collector|agent|server|query|contrib|gateway|slim|all-in-one|lgtm|deployment|k8s))*$`)
	loadName    = regexp.MustCompile(`(^|-)((load|traffic)-?(gen|generator|test|tester|driver)|locust|k6|jmeter|gatling|wrk2?|fortio)(-(master|worker))?$|^load$`)
	consoleName = regexp.MustCompile(`(^|-)(adminer|pgadmin4?|phpmyadmin|mongo-express|redis-commander|redisinsight|kafka-ui|kafdrop|portainer(-ce)?|mailhog|mailpit|exporter)$`)
)

// products maps the words that name a kind of store to one name for it.
var products = map[string]string{
	"mongo": "mongo", "mongodb": "mongo", "redis": "redis", "valkey": "redis", "memcached": "memcached", "memcache": "memcached",
	"mysql": "mysql", "mariadb": "mysql", "postgres": "postgres", "postgresql": "postgres", "postgis": "postgres",
	"mssql": "mssql", "sqlserver": "mssql", "cassandra": "cassandra", "elasticsearch": "elasticsearch", "opensearch": "elasticsearch",
	"clickhouse": "clickhouse", "cockroach": "cockroach", "couchdb": "couchdb", "neo4j": "neo4j", "dynamodb": "dynamodb", "minio": "minio",
	"kafka": "kafka", "rabbitmq": "rabbitmq", "redpanda": "kafka", "influxdb": "influxdb", "nats": "nats", "activemq": "activemq", "zookeeper": "zookeeper", "etcd": "etcd", "consul": "consul",
}

// Words splits a name at punctuation and at changes of case, and gives the words in lower case.
func Words(name string) []string {
	var spaced strings.Builder
	previous := ' '
	for _, r := range name {
		if unicode.IsUpper(r) && unicode.IsLower(previous) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(r))
		previous = r
	}
	return strings.FieldsFunc(spaced.String(), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// Product names the kind of store that a name mentions, or is empty.
func Product(name string) string {
	for _, word := range Words(name) {
		if product := products[word]; product != "" {
			return product
		}
	}
	return ""
}

// ImageName is an image's name without its registry, folder, tag or digest.
func ImageName(image string) string {
	name, _, _ := strings.Cut(path.Base(image), ":")
	name, _, _ = strings.Cut(name, "@")
	return name
}

// RoleOf tells a workload's role from its name and its image, which may be empty.
func RoleOf(name, image string) Role {
	matches := func(pattern *regexp.Regexp) bool {
		return pattern.MatchString(strings.Join(Words(name), "-")) || pattern.MatchString(strings.Join(Words(ImageName(image)), "-"))
	}
	switch {
	case matches(loadName):
		return LoadGenerator
	case matches(consoleName):
		return Console
	case matches(telemetryName), strings.Contains(image, "jaegertracing/all-in-one"):
		return Telemetry
	case matches(storeName):
		return Store
	}
	return Server
}

var storeName = func() *regexp.Regexp {
	names := "db|database"
	for word := range products {
		names += "|" + word
	}
	return regexp.MustCompile(`(^|-)(` + names + `)(-(server|stack))*$`)
}()

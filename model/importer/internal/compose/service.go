package compose

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"mama/model/importer/internal/catalog"
	"mama/model/importer/internal/inventory"
	"mama/model/importer/internal/links"
	"mama/model/importer/internal/yamldoc"
)

// service is one of the merged project's.
type service struct {
	yamldoc.Value
	inventory.Workload
	recipe recipe
	uses   []links.Use
	labels map[string]string
}

func (s *service) command() []string {
	return slices.Concat(s.Get("entrypoint").Texts(), s.Get("command").Texts())
}

// oneOffWords end the names of services that prepare something and exit.
const oneOffWords = "init setup migrate migration migrations migrator seed seeder bootstrap configurator create createbuckets createbucket wait install installer"

// describe fills in all of the workload but its health and its calls.
func (s *service) describe(activeProfiles []string) error {
	s.identify()
	var badReplicas, badLimit error
	s.Replicas, badReplicas = count("replicas", cmp.Or(s.Get("deploy", "replicas"), s.Get("scale")), 1)
	s.PerNode, badLimit = count("max_replicas_per_node", s.Get("deploy", "placement", "max_replicas_per_node"), 0)
	s.EveryNode = s.Get("deploy", "mode").Text() == "global"
	s.OneNode = slices.ContainsFunc(s.Get("deploy", "placement", "constraints").Texts(), tiesToNode.MatchString)
	s.Stateful = s.Role.IsStore() && len(s.Get("volumes").Items()) > 0
	s.HasVolume = s.Role != catalog.Proxy && slices.ContainsFunc(s.Get("volumes").Items(), func(v yamldoc.Value) bool {
		return v.Get("type").Text() == "volume" && v.Get("source").Given()
	})
	s.readPorts()
	profiles := s.Get("profiles").Texts()
	isActive := func(profile string) bool { return profile == "*" || slices.Contains(profiles, profile) }
	words := catalog.Words(s.Name)
	isOneOff := len(words) > 0 && (catalog.HasWord(words[0], oneOffWords) || catalog.HasWord(words[len(words)-1], oneOffWords))
	switch {
	case len(profiles) > 0 && !slices.ContainsFunc(activeProfiles, isActive):
		s.Idle = "Run only with --profile " + profiles[0]
	case s.Replicas == 0:
		s.Idle = inventory.ScaledToZero
	case isOneOff && len(s.Get("ports").Items()) == 0, strings.HasSuffix(s.Get("deploy", "mode").Text(), "-job"):
		s.Idle = inventory.RunOnce
	}
	return errors.Join(badReplicas, badLimit)
}

var tiesToNode = regexp.MustCompile(`^node\.(hostname|id) *==`)

func count(key string, given yamldoc.Value, fallback int) (int, error) {
	n, err := given.Count(given.Text(), fallback, inventory.MaxReplicas)
	if err != nil {
		return 0, fmt.Errorf("%s must be a whole number from 0 to %d", key, inventory.MaxReplicas)
	}
	return n, nil
}

func (s *service) identify() {
	clues := catalog.Clues{Name: s.Name, Image: s.Get("image").Text(), Command: s.command()}
	if base := catalog.Named(catalog.ImageName(s.recipe.base)); base.Role == catalog.Proxy || base.Role.IsStore() {
		clues.Image = s.recipe.base
	}
	for _, u := range s.uses {
		if u.Evidence == inventory.Address {
			clues.Variables = append(clues.Variables, u.Key)
		}
	}
	s.Identify(catalog.Identify(clues))
	s.Image = s.Get("image").Text()
	if build := s.Get("build"); build.Given() {
		s.Image = cmp.Or(s.Image, filepath.Join(build.Get("context").Text(), build.Get("dockerfile").Text(), build.Get("target").Text()))
		s.Folders = append(s.Folders, filepath.Base(build.Get("context").Text()))
	}
}

// ownPort is in a health check that calls the service itself.
var ownPort = regexp.MustCompile(`localhost|127\.0\.0\.1|0\.0\.0\.0|grpc.health`)

func (s *service) readPorts() {
	if len(s.Get("expose").Items()) > 0 || s.recipe.exposes || ownPort.MatchString(strings.Join(s.Get("healthcheck", "test").Texts(), " ")) {
		s.Expose(inventory.Listening, s.Name)
	}
	for _, port := range s.Get("ports").Items() {
		published := port.Get("published").Text()
		switch address := port.Get("host_ip").Text(); {
		case published == "":
			s.Expose(inventory.Listening, s.Name)
		case strings.HasPrefix(address, "127."), address == "::1":
			s.Expose(inventory.Loopback, s.Name)
		default:
			s.Expose(inventory.Published, s.Name)
		}
		s.WebPort = s.WebPort || published == "80" || published == "443"
	}
}

// The defaults of a health check, from the Dockerfile reference, and of stop_grace_period.
const (
	defaultInterval    = 30 * time.Second
	defaultTimeout     = 30 * time.Second
	defaultRetries     = 3
	defaultGracePeriod = 10 * time.Second
)

// connectsOnly matches a check that a hung process passes, since the kernel accepts its connections.
var connectsOnly = regexp.MustCompile(`\bnc +-\w*z|> */dev/tcp/[^&]*$`)

// readHealth finds who starts a container again. Swarm replaces one that is unhealthy; plain Compose only shows that it is.
func (s *service) readHealth(platform inventory.Platform) error {
	condition := s.Get("deploy", "restart_policy", "condition").Text()
	if platform == inventory.Swarm || s.Get("deploy", "restart_policy").Given() {
		s.Health.Restarts = condition != "none"
	} else {
		s.Health.Restarts = !slices.Contains([]string{"", "no", "false"}, s.Get("restart").Text())
	}
	if platform != inventory.Swarm {
		return nil
	}
	check := s.Get("healthcheck")
	test := strings.Join(check.Get("test").Texts(), " ")
	interval, badInterval := duration("interval", check.Get("interval"), defaultInterval)
	timeout, badTimeout := duration("timeout", check.Get("timeout"), defaultTimeout)
	grace, badGrace := duration("stop_grace_period", s.Get("stop_grace_period"), defaultGracePeriod)
	retries, badRetries := count("retries", check.Get("retries"), 0)
	if check.Given() && check.Get("disable").Text() != "true" && test != "NONE" && !connectsOnly.MatchString(test) {
		// Each check waits out its timeout, and the next starts an interval after that.
		tries := float64(cmp.Or(retries, defaultRetries))
		s.Health.HangNoticed = (tries-0.5)*interval + tries*timeout
		if s.Health.Restarts {
			s.Health.HangEnded = s.Health.HangNoticed + grace
		}
	}
	return errors.Join(badInterval, badTimeout, badGrace, badRetries)
}

func duration(key string, given yamldoc.Value, fallback time.Duration) (seconds float64, err error) {
	if given.Text() == "" {
		return fallback.Seconds(), nil
	}
	d, err := time.ParseDuration(given.Text())
	if err != nil || d < 0 {
		return 0, fmt.Errorf("%s must be a duration, such as 10s or 1m30s", key)
	}
	return cmp.Or(d, fallback).Seconds(), nil
}

// number is 0 for text that is no whole number.
func number(text string) int {
	n, _ := strconv.Atoi(text)
	return n
}

package draft

import (
	"fmt"
	"strings"
	"testing"

	"mama/model/importer/internal/catalog"
	"mama/model/importer/internal/inventory"
)

// Each input has workloads as name=image or name=image/cluster, and calls as from>to.
func TestWhichWorkloadsAreCopiesOfOne(t *testing.T) {
	for input, want := range map[string]string{
		"app1=x app2=x app3=y":                                "app:2 app3:1",
		"app-v1=x app-v2=x":                                   "app-v1:1 app-v2:1",
		"redis-leader=redis redis-follower=redis":             "redis:2",
		"main=redis spare=redis spare>main":                   "main:2",
		"s1-a=mongo/one s1-b=mongo/one s2-a=mongo/two":        "s1-a:2 s2-a:1",
		"trip-db=mongo trip2-db=mongo":                        "trip-db:1 trip2-db:1",
		"queue=redis cache=redis":                             "cache:1 queue:1",
		"a=x b=y db1=postgres db2=postgres a>db1 b>db2":       "a:1 b:1 db1:1 db2:1",
		"a=x b=y db1=postgres db2=postgres a>db1 a>db2 b>db2": "a:1 b:1 db:2",
	} {
		d := &inventory.Deployment{}
		byName := map[string]*inventory.Workload{}
		for word := range strings.FieldsSeq(input) {
			if from, to, isCall := strings.Cut(word, ">"); isCall {
				byName[from].AddCall(inventory.Call{To: []inventory.Target{{Workload: byName[to]}}})
				continue
			}
			name, image, _ := strings.Cut(word, "=")
			image, cluster, _ := strings.Cut(image, "/")
			byName[name] = &inventory.Workload{Name: name, Image: image, Cluster: cluster, Replicas: 1}
			byName[name].Identify(catalog.Named(image))
			d.Workloads = append(d.Workloads, byName[name])
		}
		d.Sort()
		mergeCopies(d)
		var got []string
		for _, w := range d.Workloads {
			got = append(got, fmt.Sprint(w.Name, ":", w.Replicas))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s gives %v, want %s", input, got, want)
		}
	}
}

package logic

import (
	"math/rand/v2"
	"testing"

	"mama/analysis/internal/modeltest"
	"mama/model"
)

func TestWitnessesDifferJustWhenTheirConfigurationsDo(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for seed := range uint64(60) {
		for _, m := range []*model.Model{modeltest.Random(seed), modeltest.Fleet(seed)} {
			sys := modeltest.Index(t, m, "")
			compiled, err := CompileSystem(t.Context(), sys, Request{Budget: ample})
			if err != nil {
				t.Fatal(err)
			}
			w := witness{space: NewSpace(t.Context(), sys, compiled, ample)}
			for g := range sys.Groups {
				w.groups = append(w.groups, g)
			}
			keyOf := map[string]string{}
			configurationOf := map[string]string{}
			for range 100 {
				var down []int
				for level := range compiled.Parts {
					if random.IntN(5) == 0 {
						down = append(down, level)
					}
				}
				config := w.space.configurationAt(w.groups, down)
				key, served := w.at(down)
				knownKey, configSeen := keyOf[config.Key()]
				_, keySeen := configurationOf[string(key)]
				if served != (len(config.Groups) > 0) || configSeen != keySeen || configSeen && knownKey != string(key) {
					t.Fatalf("seed %d: %v has the key %v", seed, config, key)
				}
				keyOf[config.Key()], configurationOf[string(key)] = string(key), config.Key()
			}
		}
	}
}

package dot

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"sync"

	_ "github.com/goccy/go-graphviz/cdt" // the least of the module that brings wasm.Graphviz
	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"
	"github.com/tetratelabs/wazero/imports/wasi_snapshot_preview1"

	"mama/render/internal/dot/wasm"
	"mama/render/internal/usercache"
)

// engine is Graphviz as machine code.
type engine struct {
	runtime wazero.Runtime
	program wazero.CompiledModule
}

var sharedEngine = sync.OnceValues(func() (*engine, error) { return loadEngine(cache(usercache.Folder("graphviz"))) })

// loadEngine compiles Graphviz, which takes most of a second unless the cache has it.
func loadEngine(kept cache) (*engine, error) {
	if code := kept.open(); code != nil {
		if e, err := compile(wazero.NewRuntimeConfig().WithCompilationCache(code)); err == nil {
			kept.seal()
			return e, nil
		}
	}
	return compile(wazero.NewRuntimeConfig())
}

func compile(config wazero.RuntimeConfig) (*engine, error) {
	ctx := context.Background()
	runtime := wazero.NewRuntimeWithConfig(ctx, config)
	program, err := runtime.CompileModule(ctx, wasm.Graphviz)
	if err != nil {
		return nil, errors.Join(err, runtime.Close(ctx))
	}
	// Graphviz imports the hooks of plug-ins written in Go. We have none, so it never calls them.
	hooks := runtime.NewHostModuleBuilder("env")
	for _, hook := range program.ImportedFunctions() {
		if module, name, _ := hook.Import(); module == "env" {
			unused := api.GoFunc(func(context.Context, []uint64) { panic(name + " is not provided") })
			hooks.NewFunctionBuilder().WithGoFunction(unused, hook.ParamTypes(), hook.ResultTypes()).Export(name)
		}
	}
	_, hooksErr := hooks.Instantiate(ctx)
	_, systemErr := wasi_snapshot_preview1.Instantiate(ctx, runtime)
	return &engine{runtime, program}, errors.Join(hooksErr, systemErr)
}

// run lays out DOT source, and gives Graphviz's json0 format. Each graph gets a
// new memory, so nothing leaks, and a crash in Graphviz spoils no other graph.
func (e *engine) run(source string) ([]byte, error) {
	ctx := context.Background()
	module, err := e.runtime.InstantiateModule(ctx, e.program, wazero.NewModuleConfig().WithName(""))
	if err != nil {
		return nil, err
	}
	defer module.Close(ctx)
	c := instance{Module: module}
	var plugins []byte
	for _, name := range []string{"gvplugin_dot_layout_LTX_library", "gvplugin_core_LTX_library"} {
		plugins = binary.LittleEndian.AppendUint32(plugins, uint32(c.store([]byte(name))))
		plugins = binary.LittleEndian.AppendUint32(plugins, uint32(module.ExportedGlobal(name).Get()))
	}
	gvc := c.call("gvContextPlugins", c.store(plugins), 0)
	graph := c.call("agmemread", c.store([]byte(source)))
	text := c.store(nil)
	length := c.store(nil)
	if graph == 0 || c.call("gvLayout", gvc, graph, c.store([]byte("dot"))) != 0 ||
		c.call("gvRenderData", gvc, graph, c.store([]byte("json0")), text, length) != 0 || c.err != nil {
		return nil, errors.Join(errors.New("the graph was refused"), c.err)
	}
	start, _ := module.Memory().ReadUint32Le(uint32(text))
	size, _ := module.Memory().ReadUint32Le(uint32(length))
	data, _ := module.Memory().Read(start, size)
	return data, nil
}

// instance calls Graphviz's C functions. After a failure it does nothing more.
type instance struct {
	api.Module
	err error
}

func (c *instance) call(function string, arguments ...uint64) uint64 {
	if c.err != nil {
		return 0
	}
	results, err := c.ExportedFunction(function).Call(context.Background(), arguments...)
	if err != nil {
		c.err = fmt.Errorf("%s: %w", function, err)
		return 0
	}
	return uint64(api.DecodeU32(results[0]))
}

// store copies data into Graphviz's memory, with the zeros that end a string or a list.
func (c *instance) store(data []byte) uint64 {
	const zeros = 8
	address := c.call("calloc", uint64(len(data)+zeros), 1)
	if c.err == nil && (address == 0 || !c.Memory().Write(uint32(address), data)) {
		c.err = errors.New("out of memory")
	}
	return address
}

package cli

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// memoryGoal makes the collector work harder before the process nears its promised 256 MB.
const memoryGoal = 160 << 20

// keepMemoryGoal sets the limit again after each collection. Where more than the goal is really in use,
// as in a very long report, a fixed limit would have the collector run without end.
func keepMemoryGoal() {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	const besideHeap = 30 << 20
	debug.SetMemoryLimit(max(memoryGoal, int64(live[0].Value.Uint64())*3/2+besideHeap))
	runtime.AddCleanup(new([32]byte), func(struct{}) { keepMemoryGoal() }, struct{}{})
}

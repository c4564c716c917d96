package handlers

import (
	"runtime"
	"sync"
	"time"
)

// turns has a place for each core, and one for a search that waits for the disk.
var turns = make(chan struct{}, runtime.GOMAXPROCS(0)+1)

// longestTurn keeps a slow search from holding up the quick ones.
const longestTurn = 100 * time.Millisecond

// takeTurn serves a crowd in order of arrival. Served all at once, the unlucky would wait twice as long.
func takeTurn() (end func()) {
	turns <- struct{}{}
	leave := sync.OnceFunc(func() { <-turns })
	overtime := time.AfterFunc(longestTurn, leave)
	return func() {
		overtime.Stop()
		leave()
	}
}

package load

import (
	"runtime"
	"sync"
)

// chores are work that only later runs profit from.
type chores struct {
	mutex sync.Mutex
	todo  []func()
}

func (c *chores) add(chore func()) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.todo = append(c.todo, chore)
}

// start does them in the background, and leaves one core to the caller.
func (c *chores) start() (wait func()) {
	var workers sync.WaitGroup
	for range max(1, runtime.GOMAXPROCS(0)-1) {
		workers.Go(func() {
			for chore := c.take(); chore != nil; chore = c.take() {
				chore()
			}
		})
	}
	return workers.Wait
}

func (c *chores) take() (chore func()) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if len(c.todo) > 0 {
		chore, c.todo = c.todo[0], c.todo[1:]
	}
	return chore
}

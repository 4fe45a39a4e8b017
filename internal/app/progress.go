package app

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"golang.org/x/term"
)

// progress keeps one line of a terminal up to date during a long run. Anywhere else it writes nothing.
type progress struct {
	mu   sync.Mutex
	line string
	stop func()
}

func newProgress(w io.Writer) *progress {
	p := &progress{line: "loading packages", stop: func() {}}
	if !isTerminal(w) || os.Getenv("TERM") == "dumb" {
		return p
	}
	stopped := make(chan struct{})
	var drawing sync.WaitGroup
	drawing.Go(func() { p.draw(w, stopped) })
	p.stop = sync.OnceFunc(func() { close(stopped); drawing.Wait() })
	return p
}

func (p *progress) set(done, total int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.line = fmt.Sprintf("analysing packages: %d of %d", done, total)
}

func (p *progress) draw(w io.Writer, stopped <-chan struct{}) {
	const (
		quiet, every = time.Second, 100 * time.Millisecond
		erase        = "\r\x1b[K"
	)
	for wait, clean := quiet, ""; ; wait, clean = every, erase {
		select {
		case <-stopped:
			_, _ = io.WriteString(w, clean)
			return
		case <-time.After(wait):
			p.mu.Lock()
			_, _ = io.WriteString(w, erase+p.line)
			p.mu.Unlock()
		}
	}
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

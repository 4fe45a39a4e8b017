package app

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
)

var errInterrupted = errors.New("interrupted")

// grace is the time that interrupted work has to finish the file that it is writing, and to clean up.
const grace = time.Second

// interruptibly does the work until a signal arrives. The type checker and the analyzers cannot be cancelled in the
// middle of a package, so work that goes on is left behind, for the end of the process to stop.
func (c *command) interruptibly(work func(*command, context.Context) (int, error)) (int, error) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	overdue := make(chan struct{})
	defer context.AfterFunc(ctx, func() {
		stop() // a second signal ends the process at once
		time.AfterFunc(grace, func() { close(overdue) })
	})()

	worker, status := *c, exitTrouble
	done := make(chan error, 1)
	go func() {
		var err error
		defer func() { done <- err }()
		defer rule.Recover("the run", &err)
		status, err = work(&worker, ctx)
	}()
	select {
	case err := <-done:
		*c = worker
		return status, err
	case <-overdue:
		return exitTrouble, errInterrupted
	}
}

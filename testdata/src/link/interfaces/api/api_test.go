package api

import "errors"

type brokenOrders struct{ Orders }

func (brokenOrders) Purge() error { return errors.New("boom") }

type brokenDirectory struct{}

func (brokenDirectory) Lookup(string) error { return errors.New("boom") }

var underTest = &Server{Orders: brokenOrders{}, Directory: brokenDirectory{}}

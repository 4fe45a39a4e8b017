// Command baseline is the least that an analyzer with facts costs under the stock driver: it declares one and does nothing.
package main

import (
	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/multichecker"
)

type fact struct{}

func (*fact) AFact() {}

func main() {
	multichecker.Main(&analysis.Analyzer{
		Name:      "nothing",
		Doc:       "declare a fact and do nothing",
		FactTypes: []analysis.Fact{new(fact)},
		Run:       func(*analysis.Pass) (any, error) { return nil, nil },
	})
}

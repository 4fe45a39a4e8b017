package cause

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
)

// This file looks at what a reader or a writer is made of, which says whether it can fail, and whose fault that is.

// inflates recognises a read into memory that may come out of a decoder: io.Copy(&buffer, flate.NewReader(r)).
func (f *Failure) inflates() bool {
	if !rpc.ReadsAll(f.Note) && (f.Note != rpc.Copy || f.Site.Arg(0).Plain().Instr().Op != ir.Alloc) {
		return false
	}
	return slices.ContainsFunc(f.finder.layersOf(f.Site.Arg(len(f.Site.Instr().Args)-1)), isDecoder)
}

// staysInMemory reports whether the failed call only reads bytes that are in memory, or writes to a buffer.
func (f *Failure) staysInMemory() bool {
	if f.How != solve.Failed || !f.Site.Instr().Calls() || !rpc.ReadsAll(f.Note) && rpc.FuncOf(f.Note).Role != rpc.Relays {
		return false
	}
	layers := f.finder.layersOf(f.Site.Arg(0))
	return len(layers) > 0 && !slices.ContainsFunc(layers, func(layer ir.Site) bool {
		return isDecoder(layer) || !isBuffer(layer) && (!isAroundAnother(layer) || layer.Instr().Calls() && !rpc.IsStandard(rpc.PackageOf(layer.Instr().Callee())))
	})
}

// layersOf returns the instructions that can have made a reader or a writer, and those that have made what they wrap.
func (f *Finder) layersOf(stream ir.Site) (layers []ir.Site) {
	for todo := []ir.Site{stream}; len(todo) > 0; todo = todo[1:] {
		for _, source := range f.Sources(todo[0]) {
			if made, _ := source.Producer(); !slices.Contains(layers, made) {
				if layers = append(layers, made); isAroundAnother(made) && !isBuffer(made) {
					todo = append(todo, made.Arg(0))
				}
			}
		}
	}
	return layers
}

func isDecoder(made ir.Site) bool { return rpc.Decodes(made.Instr().Callee()) }

func isBuffer(made ir.Site) bool {
	return made.Instr().Op == ir.Box && rpc.KeepsBytes(strings.TrimPrefix(made.Instr().Name, "*"))
}

func isAroundAnother(made ir.Site) bool {
	instr := made.Instr()
	return instr.Op == ir.Box || instr.Calls() && len(instr.Args) > 0 && made.Arg(0).Instr().Has(ir.Relays)
}

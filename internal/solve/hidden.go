package solve

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// This file covers the user's own code that can't be read: assembly, and what is called by reflection.

// isHidden reports whether the function with a key runs code of the user's that can't be read.
func (s *Solver) isHidden(key string) bool {
	fn := s.Func(key)
	return strings.HasPrefix(key, "reflect.Value.Call") || s.IsOwn(rpc.PackageOf(key)) && (fn == nil && !s.isGenerated(key) || fn != nil && fn.Unmodelled != "")
}

// isGenerated reports whether a function is a method of a message, of which no trace is kept unless it can fail.
func (s *Solver) isGenerated(key string) bool {
	home := rpc.PackageOf(key)
	return strings.Count(key[len(home):], ".") > 1 && slices.ContainsFunc(s.Package(home).Imports, rpc.IsProtobuf)
}

// MayBeCalledUnseen reports whether code of the user's that can't be read is in a function's package, or in one that imports that.
func (s *Solver) MayBeCalledUnseen(fn *ir.Func) bool {
	if s.memo.hiding == nil {
		s.memo.hiding = map[string]bool{}
		for _, caller := range s.Own {
			for i := 0; !caller.Test && i < len(caller.Instrs); i++ {
				if instr := &caller.Instrs[i]; instr.Op == ir.Call && s.isHidden(instr.Name) {
					s.noteHiding(caller.Package)
					s.noteHiding(rpc.PackageOf(instr.Name))
				}
			}
		}
	}
	return s.memo.hiding[fn.Package]
}

func (s *Solver) noteHiding(path string) {
	if s.IsOwn(path) && !s.memo.hiding[path] {
		s.memo.hiding[path] = true
		for _, imported := range s.Package(path).Imports {
			s.noteHiding(imported)
		}
	}
}

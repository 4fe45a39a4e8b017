package solve

import (
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// This file covers the user's own code that can't be read: assembly, and what is called by reflection.

// isHidden reports whether an instruction calls code of the user's that can't be read.
func (s *Solver) isHidden(instr *ir.Instr) bool {
	if instr.Op != ir.Call {
		return false
	}
	fn := s.Func(instr.Name)
	return strings.HasPrefix(instr.Name, "reflect.Value.Call") || s.IsOwn(rpc.PackageOf(instr.Name)) && (fn == nil || fn.Unmodelled != "")
}

// MayBeCalledUnseen reports whether code of the user's that can't be read is in a function's package, or in one that imports that.
func (s *Solver) MayBeCalledUnseen(fn *ir.Func) bool {
	if s.memo.hiding == nil {
		s.memo.hiding = map[string]bool{}
		for _, caller := range s.Own {
			for i := 0; !caller.Test && i < len(caller.Instrs); i++ {
				if instr := &caller.Instrs[i]; s.isHidden(instr) {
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

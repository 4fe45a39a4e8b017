// Package packed stores a package's code as two parts: its shape, which has no lines or columns, and its places.
//
// The analysis asks only two things of places in one file: which comes first, and whether they share a line. So code of
// the same shape, whose places keep those relations, has the same answers but for the places in them. An edit to a
// comment or to the layout, or to a test that examines no error, is such a change, and a [Move] carries answers over it.
package packed

import (
	"encoding/binary"
	"errors"

	"github.com/grpcstatuslint/grpcstatuslint/internal/load/codec"
	"github.com/grpcstatuslint/grpcstatuslint/internal/load/store"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
)

// Package is an ir.Package as bytes, which cost next to nothing until they are unpacked.
type Package struct {
	Shape  []byte
	Places []Places
	// ShapeKey and PlacesKey are the digests of the two.
	ShapeKey, PlacesKey store.Digest
}

// Places are those of some functions that follow each other and lie in one file.
type Places struct {
	File string
	// Points has a line and a column, as varints, for the start and the end of each range that eachRange visits.
	Points []byte
}

type point struct{ line, column int32 }

var shapes = codec.Must[ir.Package]()

// Pack takes the places out of pkg, which is of no use afterwards.
func Pack(pkg *ir.Package) *Package {
	p := &Package{}
	for i, fn := range pkg.Funcs {
		if startsFile(pkg, i) {
			p.Places = append(p.Places, Places{File: fn.At.File})
		}
		places := &p.Places[len(p.Places)-1]
		eachRange(fn, func(r *ir.Range) {
			for _, number := range [...]int32{r.Line, r.Column, r.EndLine, r.EndColumn} {
				places.Points = binary.AppendUvarint(places.Points, uint64(number))
			}
			*r = ir.Range{Line: 1} // the shape still says that there is a place
		})
	}
	p.Shape = shapes.Encode(pkg)
	hash := store.NewHash()
	for _, places := range p.Places {
		hash.Bytes(places.Points)
	}
	p.ShapeKey, p.PlacesKey = store.NewHash().Bytes(p.Shape).Sum(), hash.Sum()
	return p
}

// Unpack returns the package that was packed.
func (p *Package) Unpack() (*ir.Package, error) {
	pkg, err := shapes.Decode(p.Shape)
	if err != nil {
		return nil, err
	}
	var points reader
	rest := p.Places
	for i, fn := range pkg.Funcs {
		if startsFile(pkg, i) {
			if len(rest) == 0 {
				return nil, errors.New("the stored code of " + pkg.Path + " lacks places")
			}
			points, rest = rest[0].Points, rest[1:]
		}
		eachRange(fn, func(r *ir.Range) {
			start, end := points.next(), points.next()
			*r = ir.Range{Line: start.line, Column: start.column, EndLine: end.line, EndColumn: end.column}
		})
	}
	return pkg, nil
}

func startsFile(pkg *ir.Package, index int) bool {
	return index == 0 || pkg.Funcs[index].At.File != pkg.Funcs[index-1].At.File
}

// eachRange visits every place that a function has, its own first.
func eachRange(fn *ir.Func, visit func(*ir.Range)) {
	ifSet := func(r *ir.Range) {
		if r.Line > 0 {
			visit(r)
		}
	}
	line, column := int32(fn.At.Line), int32(fn.At.Column)
	own := ir.Range{Line: line, Column: column, EndLine: line, EndColumn: column}
	if ifSet(&own); own.Line != line || own.Column != column { // a function that is only read may be shared
		fn.At.Line, fn.At.Column = int(own.Line), int(own.Column)
	}
	for i := range fn.Instrs {
		ifSet(&fn.Instrs[i].At)
		if syntax := fn.Instrs[i].Syntax; syntax != nil {
			ifSet(&syntax.Code)
			ifSet(&syntax.Callee)
			ifSet(&syntax.Negation)
			for j := range syntax.Verbs {
				ifSet(&syntax.Verbs[j])
			}
		}
	}
}

// reader is what is left of some Points.
type reader []byte

func (r *reader) next() point { return point{r.number(), r.number()} }

func (r *reader) number() int32 {
	number, size := binary.Uvarint(*r)
	if size <= 0 {
		size = len(*r)
	}
	*r = (*r)[size:]
	return int32(number)
}

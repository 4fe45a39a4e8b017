package cause

import "slices"

// This file sums up what a value reads for any caller of its function.

// local is what a value reads in terms of its function's parameters.
type local struct {
	Reads
	inputs []input
}

// input is a parameter, or one field of it.
type input struct {
	param int
	field path
	use
}

// use is how a value comes from an input.
type use uint8

const (
	itself  use = iota
	asKey       // it was looked up by the input
	asReply     // it is read off the input, which may be the reply to a lookup
)

// ofReply is what a row or a reply keeps of its query.
const ofReply = ByRequest | Stored | anyField

// of returns what a value reads, given what its input does.
func (u use) of(given local) local {
	switch u {
	case asKey:
		return given.lookedUp()
	case asReply:
		return given.replied()
	default:
		return given
	}
}

// replied returns what is read off a row or a reply.
func (l local) replied() local {
	result := local{Reads: l.Reads & ofReply}
	for _, in := range l.inputs {
		if in.use == itself && in.field.isWhole() {
			in.use = asReply
		}
		if in.use != itself {
			result.inputs = append(result.inputs, in)
		}
	}
	return result
}

func (l *local) add(other local) {
	l.Reads |= other.Reads
	for _, in := range other.inputs {
		if !slices.Contains(l.inputs, in) {
			l.inputs = append(l.inputs, in)
		}
	}
}

func (l local) lookedUp() local {
	result := local{Reads: l.Reads.lookedUp() | l.Reads&anyField}
	for _, in := range l.inputs {
		switch in.use {
		case itself:
			result.inputs = append(result.inputs, input{in.param, in.field, asKey})
		case asKey:
			result.Reads |= Untraced
		case asReply:
		}
	}
	return result
}

func (l local) without(places Reads) local { return local{l.Reads &^ places, l.inputs} }

// path leads to a field inside a value, the outermost first. It is empty for the whole value.
type path [3]string

// inside returns the path from a struct that has the value in one of its fields. The innermost of too many is dropped.
func (p path) inside(field string) path { return path{field, p[0], p[1]} }

// rest is the inverse of inside.
func (p path) rest() path { return path{p[1], p[2]} }

func (p path) isWhole() bool { return p[0] == "" }

// includes reports whether the path goes through a field, or stands for all of them.
func (p path) includes(field string) bool { return p.isWhole() || p[0] == field }

package lsp

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"io"
	"regexp"
	"strconv"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

// stream is the library's, but for reading. That ends the session at the first bad message; this answers it with an
// error, and goes on at the next header.
type stream struct {
	jsonrpc2.Stream
	in *bufio.Reader
}

// stdio leaves its two halves open, as they are the caller's.
type stdio struct {
	io.Reader
	io.Writer
}

func (stdio) Close() error { return nil }

func newStream(in io.Reader, out io.Writer) stream {
	return stream{jsonrpc2.NewStream(stdio{in, out}), bufio.NewReader(in)}
}

// Read implements jsonrpc2.Stream.
func (s stream) Read(ctx context.Context) (jsonrpc2.Message, int64, error) {
	for {
		body, err := s.nextBody()
		if err != nil {
			return nil, 0, err
		}
		refusal := jsonrpc2.NewError(jsonrpc2.ParseError, "the message is not JSON")
		if json.Valid(body) {
			message, err := jsonrpc2.DecodeMessage(body)
			if err == nil {
				return message, int64(len(body)), nil
			}
			refusal = jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the message is no request, response or notification")
		}
		if _, err := s.Write(ctx, jsonrpc2.NewResponse(jsonrpc2.ID{}, nil, refusal)); err != nil {
			return nil, 0, err
		}
	}
}

// contentLength may follow other text on its line: the rest of a body that was longer than its header said.
var contentLength = regexp.MustCompile(`(?i)content-length:[ \t]*(\d{1,8})\s*$`)

func (s stream) nextBody() ([]byte, error) {
	length := -1
	for {
		line, err := s.in.ReadBytes('\n')
		if err != nil {
			return nil, err
		}
		if match := contentLength.FindSubmatch(line); match != nil {
			length, _ = strconv.Atoi(string(match[1])) // a few digits
		} else if length >= 0 && len(bytes.TrimSpace(line)) == 0 {
			body := make([]byte, length)
			_, err := io.ReadFull(s.in, body)
			return body, err
		}
	}
}

// codec encodes the protocol's unions, which plain JSON cannot.
type codec struct{}

func (codec) Marshal(value any) ([]byte, error) { return protocol.Marshal(value) }

func (codec) Unmarshal(data []byte, into any) error { return protocol.Unmarshal(data, into) }

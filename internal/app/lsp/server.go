// Package lsp is the language server: it shows the command's findings in an editor, for the text in its buffers.
//
// Three goroutines share a workspace. The connection's records what the editor says, in order, and waits for nothing.
// The checker runs lint.Analyse on a snapshot of the buffers, and is cancelled when they change. In a large project
// it first makes a draft from the last run. The publisher sends the diagnostics that differ from those that the editor has.
//
// A finding keeps the texts in which it was found, and is moved by a diff to wherever its line is now. So it stays in
// place while its package does not compile.
package lsp

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/grpcstatuslint/grpcstatuslint/internal/app/lint"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
)

const serverName = "grpcstatuslint"

// Options describe a server.
type Options struct {
	// Lint is what all runs have in common. The server chooses their folders, and gives them the unsaved files.
	Lint lint.Options
	// Baseline, if set, takes the place of the settings' baseline.
	Baseline string
	Version  string
	// DraftFrom is the number of functions from which a project's edits get a draft first. With 0, none does.
	DraftFrom int
}

// ErrNoShutdown says that the editor broke off the session.
var ErrNoShutdown = errors.New("the editor sent exit without shutdown")

// phase is how far a session has come.
type phase int

const (
	starting phase = iota
	serving
	shutDown
)

// server is one session.
type server struct {
	options Options
	conn    jsonrpc2.Conn
	exited  chan error

	// Only the connection's goroutine writes these.
	phase  phase
	editor abilities

	workspace *workspace
	// code is held by a draft, which changes the code that runs have decoded, and by a hover, which reads it.
	code sync.Mutex
	// ready is closed when the editor may be sent messages.
	ready    chan struct{}
	stopWork context.CancelFunc
}

// abilities are the optional parts of the protocol that the editor knows.
type abilities struct {
	markdown, versionedEdits, watching bool
}

// Serve speaks the protocol until the editor exits or hangs up, or ctx ends.
func Serve(ctx context.Context, in io.Reader, out io.Writer, options Options) error {
	work, stopWork := context.WithCancel(ctx)
	s := &server{
		options: options, conn: jsonrpc2.NewConn(newStream(in, out), jsonrpc2.WithCodec(codec{})), exited: make(chan error, 1),
		workspace: newWorkspace(options.Lint.Tests), ready: make(chan struct{}), stopWork: stopWork,
	}
	var workers sync.WaitGroup
	defer workers.Wait() // or a go command, and its temporary files, could outlive the process
	defer stopWork()
	for _, worker := range []func(context.Context){s.check, s.publish, s.watchFiles} {
		workers.Go(func() {
			select {
			case <-s.ready:
				worker(work)
			case <-work.Done():
			}
		})
	}

	s.conn.Go(ctx, s.surviving(protocol.CancelHandler(s.handle)))
	select {
	case err := <-s.exited:
		return err
	case <-s.conn.Done():
		select {
		case err := <-s.exited:
			return err
		default:
			return s.conn.Err()
		}
	case <-ctx.Done():
		return nil
	}
}

// surviving keeps the connection open after a panic or a notification's error, either of which would close it.
func (s *server) surviving(handler jsonrpc2.Handler) jsonrpc2.Handler {
	return func(ctx context.Context, request *jsonrpc2.Request) (result any, err error) {
		defer func() {
			if err != nil && !request.IsCall() {
				s.log(ctx, protocol.MessageTypeError, fmt.Sprintf("ignored %s: %v", request.Method(), err))
				err = nil
			}
		}()
		defer rule.Recover("a message", &err)
		// The library recycles a request's context, while one derived from it may still be watching it, and then crashes.
		return handler(context.WithoutCancel(ctx), request)
	}
}

func (s *server) handle(ctx context.Context, request *jsonrpc2.Request) (any, error) {
	switch method := request.Method(); {
	case method == protocol.MethodExit:
		s.exit()
		return nil, nil
	case s.phase == starting && method == protocol.MethodInitialize:
		return answer(ctx, request, s.initialize)
	case s.phase != serving && !request.IsCall():
		return nil, nil
	case s.phase == starting:
		return nil, jsonrpc2.NewError(jsonrpc2.ServerNotInitialized, "send initialize first")
	case s.phase == shutDown:
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server is shut down")
	}

	switch request.Method() {
	case protocol.MethodInitialize:
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server is initialized already")
	case protocol.MethodInitialized:
		s.initialized()
	case protocol.MethodShutdown:
		s.phase = shutDown
		s.stopWork()
	case protocol.MethodTextDocumentDidOpen:
		return nil, notice(request, s.workspace.open)
	case protocol.MethodTextDocumentDidChange:
		return nil, notice(request, s.workspace.change)
	case protocol.MethodTextDocumentDidClose:
		return nil, notice(request, s.workspace.close)
	case protocol.MethodTextDocumentDidSave, protocol.MethodWorkspaceDidChangeWatchedFiles:
		s.workspace.diskChanged()
	case protocol.MethodWorkspaceDidChangeWorkspaceFolders:
		return nil, notice(request, s.workspace.changeFolders)
	case protocol.MethodTextDocumentCodeAction:
		return answer(ctx, request, s.codeActions)
	case protocol.MethodTextDocumentHover:
		return answer(ctx, request, s.hover)
	default:
		return jsonrpc2.MethodNotFoundHandler(ctx, request)
	}
	return nil, nil
}

func paramsOf[P any](request *jsonrpc2.Request) (*P, error) {
	params := new(P)
	if err := protocol.Unmarshal(request.Params(), params); err != nil {
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidParams, err.Error())
	}
	return params, nil
}

func answer[P, R any](ctx context.Context, request *jsonrpc2.Request, method func(context.Context, *P) (R, error)) (any, error) {
	params, err := paramsOf[P](request)
	if err != nil {
		return nil, err
	}
	return method(ctx, params)
}

func notice[P any](request *jsonrpc2.Request, method func(*P) error) error {
	params, err := paramsOf[P](request)
	if err != nil {
		return err
	}
	return method(params)
}

func (s *server) initialize(ctx context.Context, params *protocol.InitializeParams) (*protocol.InitializeResult, error) {
	s.phase, s.editor = serving, abilitiesOf(params.Capabilities)
	folders, _ := params.WorkspaceFolders.Get()
	if root := params.RootURI; len(folders) == 0 && root != nil { //nolint:staticcheck // older editors send nothing else
		folders = []protocol.WorkspaceFolder{{URI: *root}}
	}
	s.workspace.begin(ctx, folders)
	return &protocol.InitializeResult{
		ServerInfo: protocol.ServerInfo{Name: serverName, Version: protocol.NewOptional(s.options.Version)},
		Capabilities: protocol.ServerCapabilities{
			// With whole texts, a message that is lost leaves no buffer out of step.
			TextDocumentSync:   &protocol.TextDocumentSyncOptions{OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindFull), Save: protocol.Boolean(true)},
			HoverProvider:      protocol.Boolean(true),
			CodeActionProvider: &protocol.CodeActionOptions{CodeActionKinds: []protocol.CodeActionKind{protocol.CodeActionKindQuickFix, fixAll}},
			Workspace: &protocol.WorkspaceOptions{
				WorkspaceFolders: &protocol.WorkspaceFoldersServerCapabilities{Supported: new(true), ChangeNotifications: protocol.Boolean(true)},
			},
		},
	}, nil
}

func abilitiesOf(editor protocol.ClientCapabilities) (can abilities) {
	isSet := func(flag *bool) bool { return flag != nil && *flag }
	if documents := editor.TextDocument; documents != nil && documents.Hover != nil {
		can.markdown = slices.Contains(documents.Hover.ContentFormat, protocol.MarkupKindMarkdown)
	}
	if space := editor.Workspace; space != nil {
		can.versionedEdits = space.WorkspaceEdit != nil && isSet(space.WorkspaceEdit.DocumentChanges)
		can.watching = space.DidChangeWatchedFiles != nil && isSet(space.DidChangeWatchedFiles.DynamicRegistration)
	}
	return can
}

func (s *server) initialized() {
	select {
	case <-s.ready: // it was sent twice
	default:
		close(s.ready)
	}
}

// watchFiles asks to hear of changes that no buffer shows, such as a checkout.
func (s *server) watchFiles(ctx context.Context) {
	if !s.editor.watching {
		return
	}
	watched, err := protocol.Marshal(protocol.DidChangeWatchedFilesRegistrationOptions{Watchers: []protocol.FileSystemWatcher{
		{GlobPattern: protocol.Pattern("**/*.{go,mod,sum,work,json,yaml,yml,sql}")},
	}})
	if err == nil {
		_, err = s.conn.Call(ctx, protocol.MethodClientRegisterCapability, &protocol.RegistrationParams{Registrations: []protocol.Registration{
			{ID: "files", Method: protocol.MethodWorkspaceDidChangeWatchedFiles, RegisterOptions: watched},
		}}, nil)
	}
	if err != nil {
		s.log(ctx, protocol.MessageTypeWarning, "changes on disk count only from the next edit, as the editor watches no files: "+err.Error())
	}
}

func (s *server) exit() {
	var err error
	if s.phase != shutDown {
		err = ErrNoShutdown
	}
	select {
	case s.exited <- err:
	default: // it was sent twice
	}
}

// log writes to the editor's log. Like every write, it fails only once the session is over.
func (s *server) log(ctx context.Context, level protocol.MessageType, message string) {
	_ = s.conn.Notify(ctx, protocol.MethodWindowLogMessage, &protocol.LogMessageParams{Type: level, Message: message})
}

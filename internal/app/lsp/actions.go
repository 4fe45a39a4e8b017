package lsp

import (
	"context"
	"slices"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/fix"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

// fixAll is the kind of the action that makes every fix in a file, which an editor can ask for on saving.
const fixAll = protocol.CodeActionKindSourceFixAll + "." + serverName

func (s *server) codeActions(ctx context.Context, params *protocol.CodeActionParams) ([]protocol.CodeAction, error) {
	actions := []protocol.CodeAction{}
	only := params.Context.Only
	quickFixes, allFixes := len(only) == 0 || asksFor(only, protocol.CodeActionKindQuickFix), asksFor(only, fixAll)
	if !quickFixes && !allFixes {
		return actions, nil
	}
	name := fileName(params.TextDocument.URI)
	asked, _ := s.workspace.now()
	now, err := s.settled(ctx, name)
	if err != nil {
		return nil, err
	}
	if now.documents[name].text != asked.documents[name].text {
		return nil, protocol.ErrContentModified
	}

	editor := editor{newReader(now), s.editor.versionedEdits}
	inFile := slices.DeleteFunc(now.findings(), func(found finding) bool { return found.At.Start.File != name })
	for _, found := range inFile {
		diagnostic, ok := editor.diagnostic(found)
		if !quickFixes || !ok || diagnostic.Range.End.Line < params.Range.Start.Line || params.Range.End.Line < diagnostic.Range.Start.Line {
			continue
		}
		action := protocol.CodeAction{Kind: new(protocol.CodeActionKindQuickFix), Diagnostics: []protocol.Diagnostic{diagnostic}}
		if edit := editor.fix(found); edit != nil {
			mend := action
			mend.Title, mend.Edit, mend.IsPreferred = found.Fix.Title, edit, new(true)
			actions = append(actions, mend)
		}
		if edit, ok := ignoreComment(name, editor.text(name), found.Rule, diagnostic.Range.Start); ok {
			action.Title, action.Edit = "Ignore "+found.Rule+" here", editor.add(&protocol.WorkspaceEdit{}, name, edit)
			actions = append(actions, action)
		}
	}
	if allFixes {
		if edit := editor.fix(inFile...); edit != nil {
			actions = append(actions, protocol.CodeAction{Title: "Fix all status codes that have one certain answer", Kind: new(fixAll), Edit: edit})
		}
	}
	return actions, nil
}

func asksFor(only []protocol.CodeActionKind, kind protocol.CodeActionKind) bool {
	return slices.ContainsFunc(only, func(asked protocol.CodeActionKind) bool {
		return strings.HasPrefix(string(kind)+".", string(asked)+".")
	})
}

// editor makes edits to the texts of one state.
type editor struct {
	*reader
	// versioned edits name the version that they are for, so that they cannot be applied to a later one.
	versioned bool
}

// fix returns the edit that makes the findings' fixes as -fix would, or nil. A fix holds only for the text that it was made for.
func (e editor) fix(findings ...finding) *protocol.WorkspaceEdit {
	var current []report.Finding
	for _, found := range findings {
		if found.Fix != nil && !slices.ContainsFunc(found.Fix.Edits, func(edit report.Edit) bool {
			return !sameText(found.texts[edit.At.Start.File], e.text(edit.At.Start.File))
		}) {
			current = append(current, found.Finding)
		}
	}
	if len(current) == 0 {
		return nil
	}
	changes := fix.PlanUnsaved(current, e.unsaved())
	if len(changes) == 0 {
		return nil
	}
	edit := &protocol.WorkspaceEdit{}
	for _, change := range changes {
		e.add(edit, change.File, newText(string(change.Before)).editsTo(string(change.After))...)
	}
	return edit
}

// add puts the edits of one file into whole, and returns it.
func (e editor) add(whole *protocol.WorkspaceEdit, name string, edits ...protocol.TextEdit) *protocol.WorkspaceEdit {
	if !e.versioned {
		if whole.Changes == nil {
			whole.Changes = map[uri.URI][]protocol.TextEdit{}
		}
		whole.Changes[e.uriOf(name)] = edits
		return whole
	}
	change := &protocol.TextDocumentEdit{}
	change.TextDocument.URI = e.uriOf(name)
	if doc, open := e.documents[name]; open {
		change.TextDocument.Version = &doc.version
	}
	for i := range edits {
		change.Edits = append(change.Edits, &edits[i])
	}
	whole.DocumentChanges = append(whole.DocumentChanges, change)
	return whole
}

package app

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/grpcstatuslint/grpcstatuslint/internal/app/output"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

// initialise writes the settings file even where the code does not load: only the translators are then missing.
func (c *command) initialise(ctx context.Context) error {
	existing, err := settings.In(c.dir)
	if err != nil {
		return err
	}
	if existing != "" {
		return fmt.Errorf("%s already exists, and init never overwrites it", existing)
	}
	c.tests = false
	analysis, err := c.analyse(ctx)
	if err != nil {
		return err
	}
	translators := analysis.Translators()
	path := filepath.Join(c.dir, settings.FileName)
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
	if err != nil {
		return err
	}
	_, err = file.Write(settings.Template(translators))
	if err = errors.Join(err, file.Close()); err != nil {
		return errors.Join(err, os.Remove(path))
	}
	for _, problem := range analysis.Problems {
		c.say("translators may be missing: %s", c.oneLine(problem))
	}
	c.say("wrote %s, with %s", settings.FileName, output.Count(len(translators), "translator"))
	return nil
}

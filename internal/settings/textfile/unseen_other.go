//go:build !linux

package textfile

import (
	"errors"
	"os"
)

func writeUnseen(string, func(*os.File) error) (string, error) { return "", errors.ErrUnsupported }

//go:build !unix

package main

import "os"

// peakBytes is not known here.
func peakBytes(*os.ProcessState) float64 { return 0 }

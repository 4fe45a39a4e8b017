// Package helpers has tests that come by a code in roundabout ways.
package helpers

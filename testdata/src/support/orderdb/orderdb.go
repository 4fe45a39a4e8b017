// Package orderdb is a storage layer that knows nothing of gRPC.
package orderdb

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
)

// The failures that callers can tell apart.
var (
	ErrNotFound        = errors.New("order not found")
	ErrAlreadyExists   = errors.New("order already exists")
	ErrVersionConflict = errors.New("version conflict")
)

// Row is a stored order.
type Row struct {
	ID, Owner, Total, LastError string
	Version                     int
	Document                    []byte
}

// DB holds the orders.
type DB struct{ SQL *sql.DB }

// Find returns ErrNotFound or the driver's error.
func (d *DB) Find(ctx context.Context, id string) (*Row, error) {
	row := &Row{ID: id}
	err := d.SQL.QueryRowContext(ctx, "SELECT owner, total FROM orders WHERE id = ?", id).Scan(&row.Owner, &row.Total)
	if errors.Is(err, sql.ErrNoRows) {
		return nil, ErrNotFound
	}
	if err != nil {
		return nil, fmt.Errorf("select order: %w", err)
	}
	return row, nil
}

// Insert returns ErrAlreadyExists or the driver's error.
func (d *DB) Insert(ctx context.Context, id string) error {
	result, err := d.SQL.ExecContext(ctx, "INSERT OR IGNORE INTO orders (id) VALUES (?)", id)
	if err != nil {
		return err
	}
	if n, _ := result.RowsAffected(); n == 0 {
		return ErrAlreadyExists
	}
	return nil
}

// Update returns ErrVersionConflict or the driver's error.
func (d *DB) Update(ctx context.Context, id, etag string) error {
	result, err := d.SQL.ExecContext(ctx, "UPDATE orders SET version = version + 1 WHERE id = ? AND etag = ?", id, etag)
	if err != nil {
		return err
	}
	if n, _ := result.RowsAffected(); n == 0 {
		return ErrVersionConflict
	}
	return nil
}

// Vacuum returns only the driver's error.
func (d *DB) Vacuum(ctx context.Context) error {
	_, err := d.SQL.ExecContext(ctx, "VACUUM")
	return err
}

// InTx returns what work returns, or the driver's error.
func (d *DB) InTx(ctx context.Context, work func(*sql.Tx) error) error {
	tx, err := d.SQL.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	if err := work(tx); err != nil {
		_ = tx.Rollback()
		return err
	}
	return tx.Commit()
}

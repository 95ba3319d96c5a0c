package report

import (
	"graphmeter/internal/run"
	"graphmeter/results"
)

// An Order is to draw the records in a folder.
type Order struct {
	Folder, Path, Figure string
	Render               Renderer
}

// Write carries out the order, on rank 0.
func Write(j run.Job, order Order) (*results.Report, error) {
	var outcomes []results.Outcome
	var err error
	if j.Rank() == 0 {
		outcomes, err = Read(order.Folder, j.Warn)
	}
	if err = j.Agree(err); err != nil {
		return nil, err
	}
	file, err := j.CreateOptional(order.Path)
	if err != nil {
		return nil, err
	}
	defer file.Discard()
	if err := file.Write(func() ([]byte, error) { return order.Render(outcomes) }); err != nil {
		return nil, err
	}
	return &results.Report{Schema: results.Schema, Path: order.Path, Records: len(outcomes)}, nil
}

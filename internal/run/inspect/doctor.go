package inspect

import (
	"cmp"
	"fmt"
	"time"

	"graphmeter/internal/network/contract"
	"graphmeter/internal/run"
	"graphmeter/internal/run/doctor"
	"graphmeter/results"
)

// Doctor examines the launch, and tries each collective. One that fails is an error.
func Doctor(j run.Job) (record *results.Doctor, err error) {
	record = &results.Doctor{Schema: results.Schema, Launch: j.Launch(), Seats: doctor.Seats(j.Comm)}
	if j.Rank() == 0 {
		record.Findings = doctor.Findings(j.Comm, record.Seats)
	}
	for _, trial := range contract.Trials() {
		j.Begin("trying " + trial.Name)
		start := time.Now()
		failure := trial.Run(j.Comm)
		tried := results.Collective{Name: trial.Name, Seconds: j.Since(start)}
		if failure != nil {
			tried.Error = failure.Error()
			err = cmp.Or(err, fmt.Errorf("%s gives wrong data; check that all hosts load the same MPI, or try another of its transports", trial.Name))
		}
		record.Collectives = append(record.Collectives, tried)
	}
	return record, err
}

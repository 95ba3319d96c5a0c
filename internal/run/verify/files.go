package verify

import (
	"fmt"

	"graphmeter/comm"
	"graphmeter/comm/local"
	"graphmeter/internal/files/values"
	"graphmeter/internal/machine/traits"
	"graphmeter/kernels"
	"graphmeter/results"
)

// Files compares two value files by a kernel's rule, and returns how many rows
// agree. The order of the lines does not matter.
//
// Floats agree to a relative tolerance. Components agree if they group the
// vertices alike, under any names. All else must be equal.
func Files(c *comm.Comm, k kernels.Kernel, gotPath, wantPath string, tolerance float64) (rows int, err error) {
	got, err := values.Read(c, gotPath, k.Kind != kernels.Count)
	if err != nil {
		return 0, err
	}
	want, err := values.Read(c, wantPath, k.Kind != kernels.Count)
	if err != nil {
		return 0, err
	}
	if len(got) != len(want) {
		return 0, fmt.Errorf("%s has %d values, but %s has %d", gotPath, len(got), wantPath, len(want))
	}
	byID := make(map[string]values.Row, len(got))
	for _, row := range got {
		byID[row.ID] = row
	}
	agree := ruleOf(k, tolerance)
	for _, wanted := range want {
		found, present := byID[wanted.ID]
		if !present {
			return 0, fmt.Errorf("%s lacks the vertex %s", gotPath, wanted.ID)
		}
		if err := agree(found, wanted); err != nil && k.Kind == kernels.Count {
			return 0, fmt.Errorf("mismatch: %s %w", gotPath, err)
		} else if err != nil {
			return 0, fmt.Errorf("mismatch: vertex %s %w", wanted.ID, err)
		}
		if found.Parent+wanted.Parent != "" && !traits.Of(k).Reads("parents") {
			return 0, fmt.Errorf("expected an id and a value, but vertex %s has 3 fields", wanted.ID)
		} else if found.Parent != wanted.Parent && wanted.Parent != "" {
			return 0, fmt.Errorf("mismatch: vertex %s has the parent %q, but %s is expected", wanted.ID, found.Parent, wanted.Parent)
		}
	}
	return len(want), nil
}

func ruleOf(k kernels.Kernel, tolerance float64) func(got, want values.Row) error {
	differ := func(got, want values.Row) error {
		return fmt.Errorf("has %s, but %s is expected", got.Value, want.Value)
	}
	switch {
	case traits.Of(k).Groups:
		return sameGroups()
	case k.Kind == kernels.Real:
		return func(got, want values.Row) error {
			a, gotErr := got.Real()
			b, wantErr := want.Real()
			if gotErr != nil || wantErr != nil || !Close(a, b, tolerance) {
				return differ(got, want)
			}
			return nil
		}
	}
	return func(got, want values.Row) error {
		if got.Value != want.Value && (k.Kind == kernels.Label || got.Whole() != want.Whole()) {
			return differ(got, want)
		}
		return nil
	}
}

// sameGroups holds that the first vertex of a group is the same in both files.
func sameGroups() func(got, want values.Row) error {
	gotFirst, wantFirst := map[string]string{}, map[string]string{}
	first := func(firsts map[string]string, row values.Row) string {
		if _, known := firsts[row.Value]; !known {
			firsts[row.Value] = row.ID
		}
		return firsts[row.Value]
	}
	return func(got, want values.Row) error {
		switch a, b := first(gotFirst, got), first(wantFirst, want); a {
		case b:
			return nil
		case got.ID:
			return fmt.Errorf("is not in the component of vertex %s, but should be", b)
		default:
			return fmt.Errorf("is in the component of vertex %s, but should not be", a)
		}
	}
}

// Compare is Files for a whole job: it compares two value files, on rank 0. A mismatch is an error.
func Compare(c *comm.Comm, k kernels.Kernel, got, want string, tolerance float64) (*results.Check, error) {
	record := &results.Check{Schema: results.Schema, Algorithm: k.Name}
	var err error
	if c.Rank() == 0 {
		err = local.Run(1, func(alone *comm.Comm) (err error) {
			record.Values, err = Files(alone, k, got, want, tolerance)
			return err
		})
	}
	if err = c.Agree(err); err != nil {
		record.Error = err.Error()
	}
	record.Match = err == nil
	return record, err
}

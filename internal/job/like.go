package job

import (
	"fmt"

	"graphmeter/internal/community"
	"graphmeter/internal/engine"
	"graphmeter/internal/verify"
	"graphmeter/results"
)

// compare finds the communities of both graphs, on rank 0.
func (j Job) compare(f *engine.Fragment, name string, other Graph) (*results.Likeness, error) {
	g, err := j.prepare(other, nil, Params{}, 0)
	if err != nil {
		return nil, err
	}
	defer g.Free()
	var profiles [2]community.Profile
	for i, fragment := range []*engine.Fragment{f, g.Fragment} {
		if whole := verify.Gather(fragment); whole != nil {
			if profiles[i] = community.Describe(whole); profiles[i].Communities == 0 {
				err = fmt.Errorf("%s has no community of three or more vertices to compare", []string{name, g.description.Name}[i])
			}
		}
	}
	if err = j.Agree(err); err != nil || j.Rank() != 0 {
		return nil, err
	}
	return &results.Likeness{
		Graph: g.description, Communities: [2]int{profiles[0].Communities, profiles[1].Communities},
		Divergence: community.Divergence(profiles[0], profiles[1]),
	}, nil
}

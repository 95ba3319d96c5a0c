package results

import "encoding/json"

// Graph500 is the record of the command bench graph500. The keys are the specification's, where it has one.
type Graph500 struct {
	Schema int `json:"schema"`
	Launch
	Scheme           string  `json:"scheme"`
	Partition        string  `json:"partition"`
	Seed             uint64  `json:"seed"`
	PeakRSSBytes     int64   `json:"peak_rss_bytes"`
	Scale            int     `json:"SCALE"`
	EdgeFactor       int     `json:"edgefactor"`
	Searches         int     `json:"NBFS"`
	ConstructionTime float64 `json:"construction_time"`
	// Statistics are written as keys of their own, such as bfs_harmonic_mean_TEPS. Read them into a map.
	Statistics []Statistic `json:"-"`
}

// A Statistic is an output field of Graph500.
type Statistic struct {
	Name  string
	Value float64
}

// MarshalJSON writes one flat object.
func (g Graph500) MarshalJSON() ([]byte, error) {
	type plain Graph500
	text, err := json.Marshal(plain(g))
	for _, s := range g.Statistics {
		var field []byte
		if err == nil {
			field, err = json.Marshal(map[string]float64{s.Name: s.Value})
		}
		if err != nil {
			return nil, err
		}
		text[len(text)-1] = ','
		text = append(text, field[1:]...)
	}
	return text, err
}

package results

// An Evaluation tells how well each of recommend's scores finds purchases that were hidden from it.
type Evaluation struct {
	// Share is each purchase's chance of being hidden, by Seed.
	Share float64 `json:"hidden_share"`
	Seed  uint64  `json:"seed"`
	// Top is the length of a list.
	Top int `json:"top"`
	// Users counts those who have both hidden purchases and others, and HiddenEdges their hidden ones.
	Users       int64 `json:"users"`
	HiddenEdges int64 `json:"hidden_edges"`
	// Scores ends with "popularity", which gives everyone the items with the most buyers.
	Scores []Accuracy `json:"scores"`
}

// An Accuracy has a score's means over the users.
type Accuracy struct {
	Score  string  `json:"score"`
	Recall float64 `json:"recall"`
	NDCG   float64 `json:"ndcg"`
}

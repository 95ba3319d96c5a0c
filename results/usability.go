package results

// Usability is the record of the command usability.
type Usability struct {
	Schema   int    `json:"schema"`
	Platform string `json:"platform,omitempty"`
	Model    string `json:"model,omitempty"`
	Endpoint string `json:"endpoint,omitempty"`
	// Temperature and MostTokens are absent if they were left to the server.
	Temperature *float64 `json:"temperature,omitempty"`
	MostTokens  int      `json:"max_tokens,omitempty"`
	Repeat      int      `json:"repeat,omitempty"`
	// Version is graphmeter's, which the prompts depend on.
	Version string `json:"version,omitempty"`
	// Weights add up to 1.
	Weights Criteria `json:"weights,omitzero"`
	Scores  []Score  `json:"scores,omitempty"`
	// Prompts lists the files that a dry run has written.
	Prompts      []string      `json:"prompts,omitempty"`
	Correlations []Correlation `json:"correlations,omitempty"`
}

// Criteria has a figure for each thing that code is judged by.
type Criteria struct {
	Compliance  float64 `json:"compliance"`
	Correctness float64 `json:"correctness"`
	Readability float64 `json:"readability"`
}

// A Score sums up the solutions for one algorithm at one level of prompt. Marks go from 0 to 100.
type Score struct {
	Algorithm string `json:"algorithm"`
	Level     string `json:"level"`
	// Marks has the weighted mark of each solution that could be scored, and Unscored the reason
	// for each other.
	Marks    []float64 `json:"marks"`
	Unscored []string  `json:"unscored,omitempty"`
	// Mean and Means are null without a mark, and Deviation, that of a sample, without two.
	Mean      *float64  `json:"mean"`
	Deviation *float64  `json:"standard_deviation"`
	Means     *Criteria `json:"criteria"`
	// Execution is there if the solutions were run.
	Execution *Execution `json:"execution,omitempty"`
}

// An Execution counts the solutions that were tried, and those that were right on every graph. A reply
// without code is one that failed.
type Execution struct {
	Tried    int      `json:"tried"`
	Passed   int      `json:"passed"`
	PassRate float64  `json:"pass_rate"`
	Failures []string `json:"failures,omitempty"`
}

// A Correlation holds the model's scores at one level against people's ratings.
type Correlation struct {
	Level string `json:"level"`
	Pairs int    `json:"pairs"`
	// Spearman gives equal figures the mean of their ranks. It is null if there is nothing to rank.
	Spearman *float64 `json:"spearman"`
}

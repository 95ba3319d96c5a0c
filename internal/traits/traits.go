// Package traits has what records and models must know about a kernel, and its callers need not.
package traits

// A Parameter is a set of the fields of kernels.Params.
type Parameter uint

// The parameters. Damping includes Tolerance, and Sample is Sources with Seed. Clustering
// stands for semicluster's own four, and Scoring for recommend's two.
const (
	Source Parameter = 1 << iota
	Sample
	Iterations
	Damping
	CliqueSize
	Method
	Clustering
	Scoring
)

var reads = map[string]Parameter{
	"pr": Iterations | Damping, "lpa": Iterations, "sssp": Source, "wcc": Method, "bc": Source | Sample,
	"kc": CliqueSize, "bfs": Source, "semicluster": Iterations | Clustering, "recommend": Scoring,
}

// Reads reports whether a parameter matters to the kernel.
func Reads(kernel string, p Parameter) bool { return reads[kernel]&p != 0 }

var wordBytes = map[string]int{"pr": 8, "lpa": 4, "wcc": 4}

// WordBytes is the size of the value that an iteration exchanges for every
// vertex. It is 0 for a kernel that has no such full exchange.
func WordBytes(kernel string) int { return wordBytes[kernel] }

// SendsBothWays reports whether those values also travel against the direction of edges.
func SendsBothWays(kernel string) bool { return kernel == "lpa" || kernel == "wcc" }
